import { LRUCache } from 'lru-cache';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import { EncodedArray } from '../columns/array.ts';
import type { Encoded } from '../columns/codecs.ts';
import { type Result, runOnce } from '../connection/driver.ts';
import type { Engine } from '../connection/engine.ts';
import { translate } from '../connection/translate.ts';
import { InvalidQuery } from '../errors.ts';
import type { Definition } from '../model/definition.ts';
import type { Layout } from '../model/layout.ts';
import { instantText } from '../schema/sql-types.ts';
import { confineWrite, isConfined } from '../tenants/confine-write.ts';
import { MAX_PARAMETERS } from './limits.ts';
import { readable } from './portable.ts';
import { type Bound, parameterize, parseShape, type Statement } from './statement.ts';
import { toKysely } from './to-kysely.ts';

export interface Compiled {
  readonly sql: string;
  /** For each parameter, its place among the values of the statement. */
  readonly slots: readonly number[];
  /** The slots whose numbers are sent as text. */
  readonly textSlots?: readonly number[];
}

/** Runs the statements of models on one database. Kysely compiles each shape only once. */
export class Runner {
  /** The statement of `find`, for each model. */
  readonly finders = new WeakMap<Definition, Compiled>();
  readonly #engine: Engine;
  readonly #compiled = new LRUCache<string, Compiled>({
    max: 1000,
    maxSize: 2_000_000,
    sizeCalculation: (_, key) => key.length,
  });

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** `model` is the one that errors name, and whose tenant a write keeps to. */
  run(statement: Statement, model: Definition, layout?: Layout): MaybePromise<Result> {
    if ('from' in statement || !isConfined(model)) return this.#run(statement, model, layout);
    return confineWrite(statement, model, this.#engine).then((write) => this.#run(write, model));
  }

  #run(statement: Statement, model: Definition, layout?: Layout): MaybePromise<Result> {
    const { shape, values } = parameterize(statement);
    const { dialect } = this.#engine;
    if (values.length > MAX_PARAMETERS[dialect]) {
      throw new InvalidQuery(
        `This query has ${values.length} values, and the database takes ${MAX_PARAMETERS[dialect]}. Split the list.`,
      );
    }
    return this.send(this.compile(shape, layout), values, model, statement);
  }

  compile(shape: string, layout?: Layout): Compiled {
    const key = layout ? layout.id + shape : shape;
    const cached = this.#compiled.get(key);
    if (cached) return cached;

    const engine = this.#engine;
    const layoutFields = (table: string) =>
      (layout?.attributes ?? []).map(({ name, property, spec }) => ({
        value: readable({ table, column: name }, spec, engine),
        as: property,
      }));
    const { kysely, dialect, borrowed } = engine;
    const target = { kysely, dialect, isBorrowed: borrowed !== undefined, layoutFields };
    const { sql, parameters } = toKysely(parseShape(shape), target).compile();
    const bounds = parameters as readonly Bound[];
    const textSlots = bounds.filter((bound) => 'asText' in bound).map(({ slot }) => slot);
    const compiled = { sql, slots: bounds.map(({ slot }) => slot), textSlots };
    this.#compiled.set(key, compiled);
    return compiled;
  }

  send(
    { sql, slots, textSlots }: Compiled,
    values: readonly Encoded[],
    model: Definition,
    statement?: Statement,
  ): MaybePromise<Result> {
    const engine = this.#engine;
    const parameters = slots.map((slot) => {
      const value = values[slot];
      if (textSlots?.includes(slot)) return String(value);
      if (value instanceof EncodedArray) return value.spell(engine.dialect);
      return value instanceof Date ? instantText(value, engine.dialect) : value;
    });
    try {
      const result = runOnce(engine.source(), sql, parameters, 'arrays');
      return result instanceof Promise
        ? result.catch((error) => translate(error, engine, model, statement))
        : result;
    } catch (error) {
      return translate(error, engine, model, statement);
    }
  }
}

import { setOwn } from '../../support/objects.ts';
import type { Columns } from '../columns/column.ts';
import { type Amount, Query } from '../query/query.ts';
import { blankState } from '../query/query-state.ts';
import { loadIncludes } from '../query/reading/fetch.ts';
import type { Constraint } from '../query/types.ts';
import { addInclude, linkFor } from '../relations/eager.ts';
import { RelationQuery, type RelationQueryOf } from '../relations/relation-query.ts';
import type { CheckedPath, LoadResult, RelationName, TargetAt } from '../relations/types.ts';
import { fill, initialise, recoverFields } from './assign.ts';
import { changedAttributes } from './changes.ts';
import { definitionOf } from './definition.ts';
import type { Hooks, SaveOutcome } from './lifecycle.ts';
import { increment, reload } from './refresh.ts';
import { removeModel } from './remove.ts';
import { restore, save } from './save.ts';
import { type AnyModel, FROM_ROW, Stateful, stateOf } from './state.ts';
import type { Advice, ClassOf, NumericName, Serialized, Unguarded } from './types.ts';
import { verifyPassword } from './verify-password.ts';

interface DeleteOptions {
  /** Removes the row for good, although the model has soft deletes. */
  readonly force?: boolean;
}

/** What every model can do. `C` is its columns. */
export class Model<C = Columns> extends Stateful implements Hooks {
  constructor(values: Unguarded<Advice, C> = {}) {
    super();
    if (values !== FROM_ROW) initialise(open(this), values);
  }

  /** Runs before each save, and may change the model. To throw stops the save. */
  beforeSave?(): unknown;
  /** Runs if something was written, in one transaction with the write. */
  afterSave?(outcome: SaveOutcome): unknown;
  beforeDelete?(): unknown;
  afterDelete?(): unknown;

  /** Whether it has a row. */
  get isStored(): boolean {
    return stateOf(this).layout !== undefined;
  }

  /** The properties that the next save will write. */
  changedColumns(): string[] {
    return changedAttributes(open(this)).map(({ property }) => property);
  }

  /** Takes values from a DTO or an object. Unknown keys, the key and guarded columns are ignored. */
  fill(values: Unguarded<Advice, C>): this {
    fill(open(this), values);
    return this;
  }

  /** Inserts the model, or writes the columns that have changed. */
  async save(): Promise<this> {
    await save(open(this));
    return this;
  }

  async update(values: Unguarded<Advice, C>): Promise<this> {
    return this.fill(values).save();
  }

  /** Reads the row and the loaded relations again, and forgets unsaved changes. */
  async reload(): Promise<this> {
    await reload(open(this));
    return this;
  }

  /** Atomic: the database does the sum. */
  async increment(column: NumericName<C>, amount: Amount = 1): Promise<this> {
    await increment(open(this), column, amount, 1);
    return this;
  }

  async decrement(column: NumericName<C>, amount: Amount = 1): Promise<this> {
    await increment(open(this), column, amount, -1);
    return this;
  }

  /** Deletes this row only. */
  async delete({ force = false }: DeleteOptions = {}): Promise<void> {
    await removeModel(open(this), 'delete', force);
  }

  /** Deletes it and applies the `dependent` of each relation, in one transaction. */
  async destroy({ force = false }: DeleteOptions = {}): Promise<void> {
    await removeModel(open(this), 'destroy', force);
  }

  /** Takes it out of the trash. */
  async restore(): Promise<this> {
    await restore(open(this));
    return this;
  }

  /**
   * Reads a relation now, keeps it on the model and gives it.
   *
   * ```ts
   * const latest = await post.load('comments', (comments) => comments.orderBy('id', 'desc').limit(5));
   * ```
   */
  async load<Self, const P extends string>(
    this: Self,
    path: CheckedPath<ClassOf<Self>, P>,
    constraint?: Constraint<TargetAt<ClassOf<Self>, P>>,
  ): Promise<LoadResult<ClassOf<Self>, P>> {
    const model = this as AnyModel;
    const state = blankState(definitionOf(model.constructor));
    const { includes } = addInclude(state, path, Query.constrainerOf(new Query(state), constraint));
    await loadIncludes([model], includes);
    return model[includes[0]?.link.name ?? ''] as LoadResult<ClassOf<Self>, P>;
  }

  /** A query on a relation, which can change it too: `post.relation('tags').attach(tag)`. */
  relation<Self, K extends RelationName<ClassOf<Self>>>(
    this: Self,
    name: K,
  ): RelationQueryOf<ClassOf<Self>, K> {
    const model = this as AnyModel;
    return new RelationQuery(linkFor(model, definitionOf(model.constructor), name), model) as never;
  }

  /** Name the column only if there are several. A bcrypt hash that matches becomes scrypt. */
  async verifyPassword(password: string, column?: string): Promise<boolean> {
    return verifyPassword(open(this), password, column);
  }

  /** The columns that are not hidden, with what the query loaded. A bigint or bytes become text. */
  toJSON(): Serialized<C> {
    recoverFields(open(this));
    const { extras, includes } = stateOf(this);
    const json = {};
    const copy = (name: string): void => {
      const value = open(this)[name];
      if (value !== undefined) setOwn(json, name, textual(value));
    };
    for (const { property, spec } of definitionOf(this.constructor).attributes) {
      if (!spec.hidden) copy(property);
    }
    for (const name of extras) copy(name);
    for (const { link } of includes) copy(link.name);
    return json as Serialized<C>;
  }

  /** All that a template could read, for the key of the view cache. */
  [Symbol.for('neuron.cacheKey')](): unknown {
    const own = Object.getOwnPropertyNames(this).map((name) => [name, open(this)[name]]);
    return [Object.fromEntries(own), [...(stateOf(this).passwords?.values() ?? [])], this.isStored];
  }
}

function textual(value: unknown): unknown {
  if (typeof value !== 'object') return typeof value === 'bigint' ? String(value) : value;
  if (Buffer.isBuffer(value)) return value.toString('base64');
  const needsText = (item: unknown) => textual(item) !== item;
  return Array.isArray(value) && value.some(needsText) ? value.map(textual) : value;
}

function open(model: Stateful): AnyModel {
  return model as AnyModel;
}

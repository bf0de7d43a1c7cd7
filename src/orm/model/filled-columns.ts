import type { MaybePromise } from '../../support/maybe-promise.ts';
import type { Encoded } from '../columns/codecs.ts';
import type { DialectName } from '../columns/column.ts';
import type { Engine } from '../connection/engine.ts';
import { withSpace } from '../sql/sqlite-instants.ts';
import { Bound } from '../sql/statement.ts';
import type { Attribute } from './attribute.ts';
import type { Definition } from './definition.ts';

/** The columns of a model that the database has a hand in, by declaration or by its catalogue. */
export interface FilledColumns {
  /** Left out of an insert that has no value for them, and read back. */
  readonly defaulted: readonly Attribute[];
  /** Never written. */
  readonly generated: readonly Attribute[];
  /** Read back after any write. */
  readonly volatile: readonly Attribute[];
  /** Read back when they are written, because the column rounds what it is given. */
  readonly rounded: readonly Attribute[];
  /** On SQLite, the instants that are written as `current_timestamp` writes them. */
  readonly spaced: readonly Attribute[];
}

/** Each takes the table and its schema, and gives a name and some flags for each column. */
const CATALOGUE: Readonly<Record<DialectName, string>> = {
  sqlite: `select name, dflt_value is not null as defaulted, hidden > 1 as computed,
      0 as renewed, 0 as rounded,
      dflt_value like 'current_timestamp' or dflt_value like 'datetime(%' as spaced
    from pragma_table_xinfo(?, ?)`,
  postgres: `select attname::text, atthasdef or attidentity <> '' as defaulted,
      attgenerated <> '' as computed, false as renewed,
      atttypid in (1114, 1184) and atttypmod between 0 and 2
        or atttypid = 1083 and atttypmod between 0 and 5 as rounded
    from pg_attribute where attnum > 0 and not attisdropped
      and attrelid = to_regclass(concat(quote_ident($2) || '.', quote_ident($1)))`,
  // MariaDB shows the lack of a default as the word NULL.
  mysql: `select column_name,
      coalesce(column_default, 'NULL') <> 'NULL' or extra like '%auto_increment%' as defaulted,
      coalesce(generation_expression, '') <> '' as computed, extra like '%on update%' as renewed,
      datetime_precision < if(data_type = 'time', 6, 3) as rounded
    from information_schema.columns
    where table_name = ? and table_schema = coalesce(?, database())`,
};

const SAMPLED_ROWS = 100;
const known = new WeakMap<Engine, WeakMap<Definition, FilledColumns>>();

/** Asks the database once for each model, at its first write. */
export function filledColumns(definition: Definition, engine: Engine): MaybePromise<FilledColumns> {
  return known.get(engine)?.get(definition) ?? askDatabase(definition, engine);
}

async function askDatabase(definition: Definition, engine: Engine): Promise<FilledColumns> {
  const [table = '', schema = null] = definition.table.split('.').reverse();
  const compiled = { sql: CATALOGUE[engine.dialect], slots: [0, 1] };
  const { rows } = await engine.runner.send(compiled, [table, schema], definition);
  const fold = (name: unknown) =>
    engine.dialect === 'postgres' ? name : String(name).toLowerCase();
  const [defaulted, generated, renewed, rounded, spaced] = [1, 2, 3, 4, 5].map(
    (flag) =>
      ({ name }: Attribute): boolean =>
        rows.some((row) => fold(row[0]) === fold(name) && Number(row[flag]) === 1),
  ) as [Flag, Flag, Flag, Flag, Flag];
  const { attributes } = definition;
  const isGenerated: Flag = (each) => each.spec.generatedAs !== undefined || generated(each);
  const filled = {
    defaulted: attributes.filter((each) => each.isLeftToDatabase || defaulted(each)),
    generated: attributes.filter(isGenerated),
    volatile: attributes.filter(
      (each) => each.spec.filledByDatabase || isGenerated(each) || renewed(each),
    ),
    rounded: attributes.filter(rounded),
    spaced: engine.dialect === 'sqlite' ? await spacedInstants(definition, spaced, engine) : [],
  };
  // A table that is missing may yet be migrated.
  if (rows.length > 0)
    known.set(engine, (known.get(engine) ?? new WeakMap()).set(definition, filled));
  return filled;
}

/** Text sorts rightly only in one spelling, so a column keeps that of its last rows or its default. */
async function spacedInstants(
  definition: Definition,
  hasSpacedDefault: Flag,
  engine: Engine,
): Promise<Attribute[]> {
  const instants = definition.attributes.filter(({ spec }) => spec.kind === 'datetime');
  if (instants.length === 0) return [];
  const lastRows = {
    from: definition.table,
    as: 'sample',
    fields: instants.map(({ name }) => ({ value: { column: name } })),
    orders: definition.keys.map(({ name }) => ({
      by: { column: name },
      direction: 'desc' as const,
    })),
    limit: new Bound(SAMPLED_ROWS),
  };
  const { rows } = await engine.runner.run(lastRows, definition);
  return instants.filter((attribute, place) => {
    const values = rows.flatMap((row) => row[place] ?? []);
    if (values.length === 0) return hasSpacedDefault(attribute);
    return values.every((value) => String(value)[10] === ' ');
  });
}

/** Gives the instants among these values the spelling of their columns. */
export function respell(values: Map<Attribute, Encoded>, { spaced }: FilledColumns): void {
  for (const attribute of spaced) {
    const value = values.get(attribute);
    if (value instanceof Date) values.set(attribute, withSpace(value));
  }
}

type Flag = (attribute: Attribute) => boolean;

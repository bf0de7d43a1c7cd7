import type { DialectName } from '../../columns/column.ts';
import { InvalidQuery } from '../../errors.ts';
import { SqlWriter } from '../../migrations/dialects/sql-writer.ts';
import { type Attribute, identityOf } from '../../model/attribute.ts';
import type { Changes } from '../../model/changes.ts';
import type { Definition } from '../../model/definition.ts';
import { describeIndex } from '../../schema/describe-tables.ts';
import type { IndexCondition } from '../../schema/table.ts';
import type { Expression } from '../../sql/statement.ts';
import { columnOf } from '../checks.ts';

/** What tells an upsert whether a row exists. */
export interface UniqueIndex {
  readonly columns: readonly Attribute[];
  readonly where?: IndexCondition;
}

/** MySQL would insert a duplicate for want of an index, so the model must declare one. */
export function uniqueIndexOf(
  definition: Definition,
  names?: string | readonly string[],
): UniqueIndex {
  if (names === undefined) return { columns: definition.requireKeys() };
  const { attributes, keys, indexes, tenant } = definition;
  const wanted = [names].flat().map((name) => columnOf(definition, name));
  const declared: UniqueIndex[] = [
    { columns: keys },
    ...attributes.filter(({ spec }) => spec.unique).map((each) => ({ columns: [each] })),
    ...indexes
      .filter(({ unique }) => unique)
      .map((index) => ({
        columns: index.columns.map((name) => columnOf(definition, name)),
        where: describeIndex(definition, index).where,
      })),
  ];
  const found = declared.find(
    ({ columns }) =>
      wanted.every((each) => columns.includes(each)) &&
      columns.every((each) => wanted.includes(each) || each === tenant),
  );
  if (found && wanted.length > 0) return found;
  const list = wanted.map(({ property }) => property).join(', ');
  throw new InvalidQuery(
    `upsert() needs a unique index on (${list}). Declare one in ${definition.name}.`,
  );
}

/** The same text for rows that clash; undefined for a row that a partial index leaves out. */
export function entryIn({ columns, where = {} }: UniqueIndex, row: Changes): string | undefined {
  for (const each of columns)
    if ((row.get(each) ?? null) === null) throw each.invalid('is required for an upsert.');
  const isLeftOut = [...row].some(
    ([{ name }, value]) =>
      Object.hasOwn(where, name) && where[name] !== (value === null ? null : identityOf(value)),
  );
  return isLeftOut ? undefined : JSON.stringify(columns.map((each) => identityOf(row.get(each))));
}

/** As its migration wrote it. With bound values, the database would not know the index again. */
export function conditionOfIndex(
  { where }: UniqueIndex,
  dialect: DialectName,
): Expression | undefined {
  return where && { sql: [new SqlWriter(dialect).condition(where)], with: [] };
}

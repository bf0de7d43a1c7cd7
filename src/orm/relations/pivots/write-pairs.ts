import { currentEngine } from '../../connection/current.ts';
import { UniqueViolation } from '../../errors.ts';
import type { Definition } from '../../model/definition.ts';
import { firstOrCreate } from '../../model/first-or-create.ts';
import { saveMany } from '../../model/save.ts';
import type { AnyModel } from '../../model/state.ts';
import { columnOf } from '../../query/checks.ts';
import { blankState, narrow } from '../../query/query-state.ts';
import { restoreRows, updateRows } from '../../query/writing/write.ts';
import { chunks } from '../../sql/limits.ts';
import { Bound, type Expression } from '../../sql/statement.ts';
import { tenantModelOf } from '../../tenants/tenant-tables.ts';
import type { Link, Pivot } from '../link.ts';
import { stampColumns } from './stamp-columns.ts';

export const PAIRS_AT_ONCE = 500;

/** The far side of a pair, and the values that it is to have. */
export interface Pair {
  readonly key: unknown;
  readonly values: object | undefined;
}

/** Into a table that has no model. A pair that a rival has just made is passed over. */
export async function insertPairs(
  { source, sourceKey, targetKey }: Link,
  { table, sourceColumn, targetColumn }: Pivot,
  owner: unknown,
  pairs: readonly Pair[],
): Promise<void> {
  const engine = currentEngine();
  for (const some of chunks(pairs, PAIRS_AT_ONCE)) {
    const stamps = await stampColumns(table, source, engine);
    const now = new Bound(new Date());
    const rows = some.map(({ key }) => [
      new Bound(sourceKey.encode(owner)),
      new Bound(targetKey.encode(key)),
      ...stamps.map(() => now),
    ]);
    const columns = [sourceColumn, targetColumn, ...stamps];
    const insert = { into: table, columns, rows, skipDuplicates: true };
    await engine.runner.run(insert, tenantModelOf(table) ?? source);
  }
}

/** As models, so that defaults, timestamps and hooks apply. */
export async function createPairs(
  definition: Definition,
  { sourceColumn, targetColumn, mark }: Pivot,
  owner: unknown,
  pairs: readonly Pair[],
): Promise<void> {
  const type = mark && { [mark.attribute.name]: mark.value };
  const endsOf = ({ key }: Pair) => ({ [sourceColumn]: owner, [targetColumn]: key, ...type });
  const models = pairs.map((pair) => {
    const model = new definition.model(assignable(definition, pair.values) as never) as AnyModel;
    for (const [name, value] of Object.entries(endsOf(pair)))
      model[columnOf(definition, name).property] = value;
    return model;
  });
  try {
    await saveMany(models);
  } catch (error) {
    if (!(error instanceof UniqueViolation)) throw error;
    // A rival may have made some of them. Any other clash comes again.
    for (const pair of pairs)
      await firstOrCreate(
        blankState(definition),
        endsOf(pair),
        assignable(definition, pair.values),
      );
  }
}

/** Gives pairs that exist their new values, and takes them out of the trash. */
export async function updatePairs(
  definition: Definition,
  pairs: readonly Pair[],
  rowsOf: (keys: unknown[]) => Expression | undefined,
): Promise<void> {
  const keysByValues = new Map<object | undefined, unknown[]>();
  for (const { key, values } of pairs) {
    const keys = keysByValues.get(values) ?? [];
    keysByValues.set(values, keys);
    keys.push(key);
  }
  for (const [values, keys] of keysByValues) {
    for (const some of chunks(keys)) {
      const rows = narrow(blankState(definition), () => rowsOf(some));
      if (definition.deletedAt) await restoreRows(rows);
      await updateRows(rows, assignable(definition, values));
    }
  }
}

/** What mass assignment would take. A misspelled name is refused, because the value would be lost. */
function assignable(definition: Definition, values: object = {}): object {
  const entries = Object.entries(values).filter(([name]) => {
    const { spec } = columnOf(definition, name);
    return !spec.guarded && !spec.primary;
  });
  return Object.fromEntries(entries);
}

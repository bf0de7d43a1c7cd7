import type { TableDescription } from '../../schema/table.ts';
import type { StoredTable } from '../dialects/dialect.ts';
import { invalidMigration } from '../errors.ts';
import { isRetyped, type TableDifference } from './compare-table.ts';
import { named } from './context.ts';

/**
 * A relation only implies its pivot, so one that exists keeps its shape, whatever that is. Its two
 * columns follow the type of the keys that they hold, and it gains the columns that it lacks.
 */
export function existingPivot(
  stored: StoredTable,
  pivot: TableDescription,
  differences: readonly TableDifference[],
): TableDescription {
  const missing = pivot.foreignKeys.find(({ column }) => !named(stored.columns, column));
  if (missing) {
    const names = stored.columns.map(({ name }) => name).join(', ');
    throw invalidMigration(
      `The pivot ${pivot.name} has no column "${missing.column}". Name two of ${names} with foreignKey and relatedKey.`,
    );
  }
  const columns = stored.columns.map((column) => {
    const key = pivot.foreignKeys.find((each) => each.column === column.name);
    const follower =
      key && isRetyped(differences, key.references) && named(pivot.columns, key.column);
    return follower ? { ...follower, nullable: column.nullable } : { ...column, unmanaged: true };
  });
  const added = pivot.columns.filter(({ name }) => !named(stored.columns, name));
  return { ...pivot, columns: [...columns, ...added], indexes: [], foreignKeys: [] };
}

import { hasUsualKeyName } from '../../schema/names.ts';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
} from '../../schema/table.ts';
import {
  type Change,
  type ColumnChange,
  lacksValue,
  partOf,
  type Step,
  type TablePart,
} from '../change.ts';
import type { StoredColumn, StoredIndex, StoredTable } from '../dialects/dialect.ts';
import type { ColumnDifference } from './compare-columns.ts';
import type { TableDifference } from './compare-table.ts';
import { BLANKS, type Restorer, restorable } from './restorations.ts';

export function createTable(part: TablePart): Step {
  return { up: { kind: 'createTable', part }, down: [{ kind: 'dropTable', table: part.name }] };
}

export function addColumns(part: TablePart): Step {
  const { name: table } = part;
  return {
    up: { kind: 'addColumns', part: { ...part, columns: part.columns.map(withTimestampFilled) } },
    down: part.columns
      .toReversed()
      .map(({ name }) => ({ kind: 'dropColumn', table, column: name })),
  };
}

export function changeColumns({ stored: { name }, changed }: TableDifference): Step {
  return {
    up: {
      kind: 'changeColumns',
      part: partOf(
        name,
        changed.map(({ to }) => to),
      ),
    },
    down: [{ kind: 'changeColumns', part: partOf(name, changed.map(asBefore)) }],
    losses: changed.flatMap(({ losses }) => losses),
    warnings: changed.flatMap(({ warnings }) => warnings),
  };
}

function asBefore({ from, to, changesType, changesDefault }: ColumnDifference): ColumnChange {
  // The model knows a type better than the database: to SQLite, a UUID is only a char(36).
  const typed = changesType ? { ...from, autoIncrement: to.autoIncrement } : to;
  return {
    ...typed,
    nullable: from.nullable,
    generatedAs: undefined,
    default: changesType || changesDefault ? from.default : to.default,
    defaultSql: changesDefault ? from.defaultSql : (from.defaultText && to.defaultSql) || undefined,
    hasNoDefault: to.defaultSql !== undefined && from.default === undefined && !from.defaultSql,
  };
}

export function renameColumn(table: string, column: string, to: string): Step {
  return {
    up: { kind: 'renameColumn', table, column, to },
    down: [{ kind: 'renameColumn', table, column: to, to: column }],
  };
}

export function dropColumn(table: StoredTable, column: StoredColumn, restorer: Restorer): Step {
  const label = `${table.name}.${column.name}`;
  const constraints = table.constraints.filter(({ columns }) => columns.includes(column.name));
  const inline = table.indexes.filter(
    ({ sql, columns }) => sql === '' && columns.includes(column.name),
  );
  return {
    up: { kind: 'dropColumn', table: table.name, column: column.name },
    down: [
      { kind: 'addColumns', part: partOf(table.name, [restorable(table, column)]) },
      ...restorer.ofColumn(table, column),
    ],
    losses: [`${label} is dropped`],
    warnings: [
      ...constraints.map(
        ({ name, sql }) => `The constraint ${name || sql} is dropped with ${label}`,
      ),
      ...inline.map(
        ({ columns }) =>
          `The unique constraint on (${columns.join(', ')}) is dropped with ${label}`,
      ),
    ],
  };
}

export function addIndex(table: string, index: IndexDescription): Step {
  return { up: { kind: 'addIndex', table, index }, down: [{ kind: 'dropIndex', table, index }] };
}

export function dropIndex({ stored, addedIndexes }: TableDifference, index: StoredIndex): Step {
  const { name: table } = stored;
  const isTightened = addedIndexes.some(
    ({ unique, where, columns }) => unique && !where && columns.join() === index.columns.join(),
  );
  const label = `The ${index.unique ? 'unique ' : ''}index ${index.name} on ${table}`;
  return {
    up: { kind: 'dropIndex', table, index },
    // Any other is left to the restoration of the table.
    down: index.sql === undefined && !index.isOpaque ? [{ kind: 'addIndex', table, index }] : [],
    warnings: isTightened && !index.unique ? [] : [`${label} is dropped`],
  };
}

export function addForeignKey(table: string, key: ForeignKeyDescription): Step {
  return { up: { kind: 'addForeignKey', table, key }, down: [removalOf(table, key)] };
}

export function dropForeignKey(table: string, key: ForeignKeyDescription, warning?: string): Step {
  return {
    up: removalOf(table, key),
    down: [{ kind: 'addForeignKey', table, key }],
    warnings: warning ? [warning] : [],
  };
}

function removalOf(table: string, key: ForeignKeyDescription): Change {
  const name = hasUsualKeyName(table, key) ? undefined : key.name;
  return { kind: 'dropForeignKey', table, column: key.column, name };
}

/** So that `timestamps()` can be added to a table that has rows. */
function withTimestampFilled(column: ColumnDescription): ColumnChange {
  const isTimestamp = column.kind === 'datetime' && /^(?:created|updated)_at$/.test(column.name);
  return isTimestamp && lacksValue(column) ? { ...column, fill: BLANKS.datetime } : column;
}

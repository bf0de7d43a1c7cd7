import type { ColumnKind } from '../../columns/column.ts';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
} from '../../schema/table.ts';
import {
  type ColumnChange,
  lacksValue,
  partOf,
  type Step,
  type TablePart,
  type Value,
} from '../change.ts';
import type { StoredColumn, StoredTable } from '../dialects/dialect.ts';
import type { TableDifference } from './compare-table.ts';

const BLANKS: Partial<Record<ColumnKind, () => Value>> = {
  string: () => '',
  text: () => '',
  integer: () => 0,
  bigint: () => 0n,
  float: () => 0,
  decimal: () => '0',
  boolean: () => 0,
  time: () => '00:00:00',
  binary: () => Buffer.alloc(0),
  datetime: () => new Date(),
};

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
  const before = changed.map(({ from, to, changesType }) =>
    // The model knows a type better than the database: to SQLite, a UUID is only a char(36).
    changesType
      ? { ...from, autoIncrement: to.autoIncrement }
      : { ...to, nullable: from.nullable, default: from.default },
  );
  return {
    up: {
      kind: 'changeColumns',
      part: partOf(
        name,
        changed.map(({ to }) => to),
      ),
    },
    down: [{ kind: 'changeColumns', part: partOf(name, before) }],
    losses: changed.flatMap(({ losses }) => losses),
  };
}

export function renameColumn(table: string, column: string, to: string): Step {
  return {
    up: { kind: 'renameColumn', table, column, to },
    down: [{ kind: 'renameColumn', table, column: to, to: column }],
  };
}

export function dropColumn(table: StoredTable, column: StoredColumn): Step {
  return {
    up: { kind: 'dropColumn', table: table.name, column: column.name },
    down: [{ kind: 'addColumns', part: partOf(table.name, [restorable(table, column)]) }],
    losses: [`${table.name}.${column.name} is dropped`],
  };
}

export function addIndex(table: string, index: IndexDescription): Step {
  return { up: { kind: 'addIndex', table, index }, down: [{ kind: 'dropIndex', table, index }] };
}

export function dropIndex(table: string, index: IndexDescription): Step {
  return { up: { kind: 'dropIndex', table, index }, down: [{ kind: 'addIndex', table, index }] };
}

export function addForeignKey(table: string, key: ForeignKeyDescription): Step {
  return {
    up: { kind: 'addForeignKey', table, key },
    down: [{ kind: 'dropForeignKey', table, column: key.column }],
  };
}

export function dropForeignKey(table: string, key: ForeignKeyDescription): Step {
  return {
    up: { kind: 'dropForeignKey', table, column: key.column },
    down: [{ kind: 'addForeignKey', table, key }],
  };
}

/** So that `timestamps()` can be added to a table that has rows. */
function withTimestampFilled(column: ColumnDescription): ColumnChange {
  const isTimestamp = column.kind === 'datetime' && /^(?:created|updated)_at$/.test(column.name);
  return isTimestamp && lacksValue(column) ? { ...column, fill: BLANKS.datetime } : column;
}

/** Its values are gone, so a required column comes back blank, or nullable where no blank will do. */
function restorable({ indexes, foreignKeys }: StoredTable, column: StoredColumn): ColumnChange {
  if (!lacksValue(column)) return column;
  const isConstrained =
    indexes.some(({ unique, columns }) => unique && columns.includes(column.name)) ||
    foreignKeys.some((key) => key.column === column.name);
  const fill = isConstrained || column.sqlType ? undefined : BLANKS[column.kind];
  return fill ? { ...column, fill } : { ...column, nullable: true };
}

import { hasUsualKeyName, indexOn, isSameIndex } from '../../schema/names.ts';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
} from '../../schema/table.ts';
import { type ColumnChange, lacksValue, partOf, type Step, type TablePart } from '../change.ts';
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
    (index) => goesWithColumn(index) && index.columns.includes(column.name),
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
        ({ name, isConstraint, columns }) =>
          `The ${isConstraint ? `unique constraint on (${columns.join(', ')})` : `index ${name}`} is dropped with ${label}`,
      ),
    ],
  };
}

/** No step can name these: SQLite renumbers the indexes of its constraints, and the others are not portable. */
export function goesWithColumn({ sql, isOpaque }: StoredIndex): boolean {
  return sql === '' || isOpaque === true;
}

export function addIndex(table: string, index: IndexDescription): Step {
  return { up: { kind: 'addIndex', table, index }, down: [{ kind: 'dropIndex', table, index }] };
}

export function dropIndex({ stored, addedIndexes }: TableDifference, index: StoredIndex): Step {
  const { name: table } = stored;
  const isTightened = addedIndexes.some(
    ({ unique, where, columns }) => unique && !where && columns.join() === index.columns.join(),
  );
  // Where it can, it goes by its columns: a database that a baseline has made may name it otherwise.
  const isAlone = !stored.indexes.some((each) => each !== index && isSameIndex(each, index));
  const label = `The ${index.unique ? 'unique ' : ''}index ${index.name} on ${table}`;
  return {
    up: {
      kind: 'dropIndex',
      table,
      index: isAlone ? indexOn(table, index.columns, index.unique, index.where) : index,
    },
    // Any other is left to the restoration of the table.
    down: index.sql === undefined ? [{ kind: 'addIndex', table, index }] : [],
    warnings: isTightened && !index.unique ? [] : [`${label} is dropped`],
  };
}

export function addForeignKey(table: string, key: ForeignKeyDescription): Step {
  const name = hasUsualKeyName(table, key) ? undefined : key.name;
  return {
    up: { kind: 'addForeignKey', table, key },
    down: [{ kind: 'dropForeignKey', table, column: key.column, name }],
  };
}

export function dropForeignKey(
  { name: table, foreignKeys }: StoredTable,
  key: ForeignKeyDescription,
  warning?: string,
): Step {
  const isAlone = !foreignKeys.some((each) => each !== key && each.column === key.column);
  return {
    up: { kind: 'dropForeignKey', table, column: key.column, name: isAlone ? undefined : key.name },
    down: [{ kind: 'addForeignKey', table, key }],
    warnings: warning ? [warning] : [],
  };
}

/** So that `timestamps()` can be added to a table that has rows. */
function withTimestampFilled(column: ColumnDescription): ColumnChange {
  const isTimestamp = column.kind === 'datetime' && /^(?:created|updated)_at$/.test(column.name);
  return isTimestamp && lacksValue(column) ? { ...column, fill: BLANKS.datetime } : column;
}

import type { ColumnKind, DialectName } from '../../columns/column.ts';
import { type ColumnChange, lacksValue, type Restoration, type Value } from '../change.ts';
import type { Dialect, Disturbance, StoredColumn, StoredTable } from '../dialects/dialect.ts';
import type { KeyDifference } from './compare-keys.ts';
import type { TableDifference } from './compare-table.ts';

export const BLANKS: Partial<Record<ColumnKind, () => Value>> = {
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

const NOTHING: Disturbance = { columns: [], indexes: [], foreignKeys: [], constraints: [] };

/** Writes the part of a `down` that gives back what was made by hand. */
export class Restorer {
  readonly #name: DialectName;
  readonly #dialect: Dialect;

  constructor(name: DialectName, dialect: Dialect) {
    this.#name = name;
    this.#dialect = dialect;
  }

  /** Straight after a dropped column is back. SQLite's are restored with their table. */
  ofColumn(table: StoredTable, column: StoredColumn): Restoration[] {
    if (this.#name === 'sqlite' || !column.isHandMade) return [];
    return this.#restore(table, { ...NOTHING, columns: asReturned(table, [column]) });
  }

  /** At the very end, when every column has its old name again. */
  ofTable(difference: TableDifference, keys: KeyDifference): Restoration[] {
    const { stored, current, changed, dropped, droppedIndexes } = difference;
    const altered = changed.flatMap(({ from, changesType, changesDefault }) => {
      const original = stored.columns[current.columns.indexOf(from)];
      const isDisturbed = original?.isHandMade && (changesType || changesDefault);
      return isDisturbed ? [{ ...original, wasRetyped: changesType }] : [];
    });
    return this.#restore(stored, {
      columns: [...altered, ...(this.#name === 'sqlite' ? asReturned(stored, dropped) : [])],
      indexes: droppedIndexes.filter(({ sql }) => sql !== undefined),
      foreignKeys: keys.dropped.map(({ key }) => key),
      constraints: stored.constraints.filter(({ columns }) =>
        dropped.some(({ name }) => columns.includes(name)),
      ),
    });
  }

  #restore(table: StoredTable, lost: Disturbance): Restoration[] {
    const { definitions, statements } = this.#dialect.restoration(table, lost);
    if (!definitions && statements.length === 0) return [];
    return [{ kind: 'restore', dialect: this.#name, table: table.name, definitions, statements }];
  }
}

/** Its values are gone, so a required column comes back blank, or nullable where no blank will do. */
export function restorable(
  { indexes, foreignKeys }: StoredTable,
  column: StoredColumn,
): ColumnChange {
  if (!lacksValue(column)) return column;
  const isConstrained =
    indexes.some(({ unique, columns }) => unique && columns.includes(column.name)) ||
    foreignKeys.some((key) => key.column === column.name);
  const isStrange = column.sqlType && column.kind === 'text' && !/char|text/.test(column.type);
  const fill = isConstrained || isStrange ? undefined : BLANKS[column.kind];
  return fill ? { ...column, fill } : { ...column, nullable: true };
}

function asReturned(table: StoredTable, columns: readonly StoredColumn[]): Disturbance['columns'] {
  return columns.map((each) => ({
    ...each,
    nullable: restorable(table, each).nullable,
    wasDropped: true,
  }));
}

import type { DialectName } from '../../columns/column.ts';
import {
  foreignKeyName,
  hasUsualKeyName,
  hasUsualName,
  indexOn,
  isSameIndex,
} from '../../schema/names.ts';
import { sqlTypeOf } from '../../schema/sql-types.ts';
import type { IndexDescription } from '../../schema/table.ts';
import type { Change, ColumnChange } from '../change.ts';
import type { StoredColumn, StoredTable } from '../dialects/dialect.ts';

/** The table with a new name, or one for a column. Usual names of indexes and keys follow. */
export function renamed(
  table: StoredTable,
  name: string,
  column?: { from: string; to: string },
): StoredTable {
  const rename = (each: string): string => (each === column?.from ? column.to : each);
  return {
    ...table,
    name,
    columns: table.columns.map((each) => ({ ...each, name: rename(each.name) })),
    primaryKey: table.primaryKey.map(rename),
    indexes: table.indexes.map((index) => {
      const terms = Object.entries(index.where ?? {}).map(([key, value]) => [rename(key), value]);
      const where = index.where && Object.fromEntries(terms);
      const usual = indexOn(name, index.columns.map(rename), index.unique, where);
      return {
        ...index,
        ...usual,
        name: hasUsualName(table.name, index) ? usual.name : index.name,
      };
    }),
    constraints: table.constraints.map((each) => ({ ...each, columns: each.columns.map(rename) })),
    foreignKeys: table.foreignKeys.map((key) => {
      const isUsual = hasUsualKeyName(table.name, key);
      const { references } = key;
      return {
        ...key,
        name: isUsual ? foreignKeyName(name, rename(key.column)) : key.name,
        column: rename(key.column),
        references:
          references.table === table.name
            ? { table: name, column: rename(references.column) }
            : references,
      };
    }),
  };
}

export function involves({ columns, where = {} }: IndexDescription, column: string): boolean {
  return columns.includes(column) || Object.hasOwn(where, column);
}

export function asStored(column: ColumnChange, dialect: DialectName): StoredColumn {
  return { ...column, type: sqlTypeOf(column, dialect), defaultText: undefined, clauses: [] };
}

/** For a dry run: the table after a change, as far as the later steps of a plan can tell. */
export function evolve(table: StoredTable, change: Change, dialect: DialectName): StoredTable {
  switch (change.kind) {
    case 'createTable':
    case 'addColumns':
    case 'changeColumns': {
      const columns = change.part.columns.map((column) => asStored(column, dialect));
      const others = table.columns.filter(
        ({ name }) => !columns.some((each) => each.name === name),
      );
      return { ...table, columns: [...others, ...columns] };
    }
    case 'renameColumn':
      return renamed(table, table.name, { from: change.column, to: change.to });
    case 'dropIndex':
      return {
        ...table,
        indexes: table.indexes.filter((index) => !isSameIndex(index, change.index)),
      };
    case 'dropColumn': {
      const constraints = table.constraints.filter(
        ({ columns }) => !columns.includes(change.column),
      );
      const indexes = table.indexes.filter((index) => !involves(index, change.column));
      return { ...table, constraints, indexes };
    }
    case 'dropForeignKey':
      return {
        ...table,
        foreignKeys: table.foreignKeys.filter((key) => key.column !== change.column),
      };
    default:
      return table;
  }
}

import type { Encoded } from '../columns/codecs.ts';
import type { DialectName } from '../columns/column.ts';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
  TableDescription,
} from '../schema/table.ts';

export type Value = Exclude<Encoded, null>;

export interface ColumnChange extends ColumnDescription {
  /** Given to the rows that have no value, without becoming the default. */
  readonly fill?: () => Value;
}

/** Some columns of a table, with the indexes and foreign keys that come with them. */
export interface TablePart extends TableDescription {
  readonly columns: readonly ColumnChange[];
}

/** One call of a `Schema` method, as data. It can be applied, or written as source. */
export type Change =
  | { readonly kind: 'createTable' | 'addColumns' | 'changeColumns'; readonly part: TablePart }
  | { readonly kind: 'dropTable'; readonly table: string }
  | { readonly kind: 'renameTable'; readonly table: string; readonly to: string }
  | { readonly kind: 'dropColumn'; readonly table: string; readonly column: string }
  | {
      readonly kind: 'renameColumn';
      readonly table: string;
      readonly column: string;
      readonly to: string;
    }
  | {
      readonly kind: 'addIndex' | 'dropIndex';
      readonly table: string;
      readonly index: IndexDescription;
    }
  | { readonly kind: 'addForeignKey'; readonly table: string; readonly key: ForeignKeyDescription }
  | {
      readonly kind: 'dropForeignKey';
      readonly table: string;
      readonly column: string;
      /** Tells apart the keys of one column. */
      readonly name?: string;
    };

/** What a `down` gives back in the words of one database, because no portable change can. */
export interface Restoration {
  readonly kind: 'restore';
  readonly dialect: DialectName;
  readonly table: string;
  /** For `rebuildTable`. */
  readonly definitions?: readonly string[];
  readonly statements: readonly string[];
}

/** A change, with those that undo it. */
export interface Step {
  readonly up: Change;
  readonly down: readonly (Change | Restoration)[];
  /** What it may cost, for a drop or a narrowing. */
  readonly losses?: readonly string[];
  /** What it removes or loosens without losing data. */
  readonly warnings?: readonly string[];
}

export function tableOf(change: Change): string {
  return 'part' in change ? change.part.name : change.table;
}

export function partOf(name: string, columns: readonly ColumnChange[]): TablePart {
  return { name, columns, primaryKey: [], indexes: [], foreignKeys: [] };
}

/** Whether the rows that a table holds would have no value for this new column. */
export function lacksValue(column: ColumnChange): boolean {
  if (column.defaultSql || column.generatedAs) return false;
  return !column.nullable && column.default === undefined && column.fill === undefined;
}

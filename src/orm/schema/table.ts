import type { Encoded } from '../columns/codecs.ts';
import type { ColumnType, Filling, OnDelete } from '../columns/column.ts';

/** A table as the models want it, in plain data. Every name is the one in the database. */
export interface TableDescription {
  readonly name: string;
  readonly columns: readonly ColumnDescription[];
  readonly primaryKey: readonly string[];
  readonly indexes: readonly IndexDescription[];
  readonly foreignKeys: readonly ForeignKeyDescription[];
  /** No model describes it, and a relation implies it. */
  readonly isPivot?: boolean;
  readonly unmanaged?: boolean;
}

export interface ColumnDescription extends ColumnType, Filling {
  readonly name: string;
  readonly nullable: boolean;
  readonly autoIncrement: boolean;
  /** A constant default, as it is stored. A default that is a function stays in the model. */
  readonly default?: Exclude<Encoded, null>;
  /** Asked for in so many words. A default that is merely not declared stays. */
  readonly hasNoDefault?: boolean;
  readonly renamedFrom?: string;
  readonly unmanaged?: boolean;
}

/** The value that each column must have for a row to be in an index, as text. */
export type IndexCondition = Readonly<Record<string, string | null>>;

export interface IndexDescription {
  readonly name: string;
  readonly columns: readonly string[];
  readonly unique: boolean;
  readonly where?: IndexCondition;
  /** No model asks for it but by `references()`. */
  readonly isImplied?: boolean;
}

export interface ForeignKeyDescription {
  /** Empty for one that SQLite holds without a name. */
  readonly name: string;
  readonly column: string;
  readonly references: { readonly table: string; readonly column: string };
  readonly onDelete: OnDelete | 'set default' | 'no action';
  /** Further SQL, such as `on update cascade`. */
  readonly clauses?: string;
}

import type { Encoded } from '../columns/codecs.ts';
import type { ColumnType, Filling, OnDelete } from '../columns/column.ts';

/** A table as the models want it, in plain data. Every name is the one in the database. */
export interface TableDescription {
  readonly name: string;
  readonly columns: readonly ColumnDescription[];
  readonly primaryKey: readonly string[];
  readonly indexes: readonly IndexDescription[];
  readonly foreignKeys: readonly ForeignKeyDescription[];
}

export interface ColumnDescription extends ColumnType, Filling {
  readonly name: string;
  readonly nullable: boolean;
  readonly autoIncrement: boolean;
  /** A constant default, as it is stored. A default that is a function stays in the model. */
  readonly default?: Exclude<Encoded, null>;
  readonly renamedFrom?: string;
}

export interface IndexDescription {
  readonly name: string;
  readonly columns: readonly string[];
  readonly unique: boolean;
}

export interface ForeignKeyDescription {
  readonly name: string;
  readonly column: string;
  readonly references: { readonly table: string; readonly column: string };
  readonly onDelete: OnDelete | 'no action';
}

import type { DialectName } from '../../columns/column.ts';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
  TableDescription,
} from '../../schema/table.ts';
import type { Restoration } from '../change.ts';

/** One connection, on which a schema is read and changed. */
export interface Session {
  readonly dialect: DialectName;
  query<Row>(sql: string, parameters?: readonly unknown[]): Promise<Row[]>;
  /** Runs a statement that is part of a change. A dry run only notes it. */
  run(sql: string): Promise<void>;
}

/** A table as the database has it. */
export interface StoredTable extends TableDescription {
  readonly columns: readonly StoredColumn[];
  readonly indexes: readonly StoredIndex[];
  readonly foreignKeys: readonly StoredKey[];
  readonly constraints: readonly StoredConstraint[];
  /** Or anything else that is read like a table and cannot be altered like one. */
  readonly isView?: boolean;
  /**
   * The schema that has it, if that comes later in PostgreSQL's `search_path` and has other records
   * of migrations than ours. The table is then another installation's.
   */
  readonly laterSchema?: string;
  /** The statement that made it, on SQLite. */
  readonly sql?: string;
}

export interface StoredColumn extends ColumnDescription {
  /** Spelled as `sqlTypeOf` spells it, if it is a type that `sqlTypeOf` knows. */
  readonly type: string;
  /** A constant default, unquoted. Any other is in `defaultSql`. */
  readonly defaultText: string | undefined;
  /** Its definition in the database's own words, such as `collate nocase`. */
  readonly clauses: readonly { readonly kind: string; readonly sql: string }[];
  /** The methods of a column cannot say all that its definition does. */
  readonly isHandMade?: boolean;
}

export interface StoredIndex extends IndexDescription {
  /** Made by a `unique` constraint, and removed only with it. */
  readonly isConstraint?: boolean;
  /** It has an expression or a condition that no model can have. `columns` are those it mentions. */
  readonly isOpaque?: boolean;
  /** What makes it again, where `addIndex` would make another. Empty for SQLite's constraints. */
  readonly sql?: string;
}

export interface StoredKey extends ForeignKeyDescription {
  /** The schema of the other table, which a model may name. */
  readonly schema?: string;
}

/** A check, a foreign key of several columns or an exclusion, which no model can declare. */
export interface StoredConstraint {
  readonly name: string;
  readonly columns: readonly string[];
  /** As it would stand in `create table`. */
  readonly sql: string;
}

export interface Alteration {
  readonly from: StoredColumn;
  readonly to: ColumnDescription;
}

/** What a migration took from a table, and the portable methods do not give back. */
export interface Disturbance {
  /** As they are to be again. */
  readonly columns: readonly (StoredColumn & { wasDropped?: boolean; wasRetyped?: boolean })[];
  readonly foreignKeys: readonly StoredKey[];
  readonly indexes: readonly StoredIndex[];
  readonly constraints: readonly StoredConstraint[];
}

/** What the databases do in different ways. */
export interface Dialect {
  readTable(name: string): Promise<StoredTable | undefined>;
  /** The database's own spelling of a raw type: `int2` is `smallint`. */
  normalizeType(type: string): Promise<string>;
  /** Keeps all of each column but its type, nullability and constant default. */
  changeColumns(table: StoredTable, alterations: readonly Alteration[]): Promise<void>;
  dropIndex(table: StoredTable, index: StoredIndex): Promise<void>;
  renameIndex(table: string, from: string, to: IndexDescription): Promise<void>;
  addForeignKey(table: string, key: ForeignKeyDescription): Promise<void>;
  dropForeignKey(table: string, key: ForeignKeyDescription): Promise<void>;
  renameForeignKey(table: string, from: string, to: ForeignKeyDescription): Promise<void>;
  dropConstraint(table: string, constraint: StoredConstraint): Promise<void>;
  /** It changes nothing, and gives what would. */
  restoration(
    table: StoredTable,
    lost: Disturbance,
  ): Pick<Restoration, 'definitions' | 'statements'>;
}

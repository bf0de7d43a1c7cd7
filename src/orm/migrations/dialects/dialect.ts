import type { DialectName } from '../../columns/column.ts';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
  TableDescription,
} from '../../schema/table.ts';

/** One connection, on which a schema is read and changed. */
export interface Session {
  readonly dialect: DialectName;
  query<Row>(sql: string, parameters?: readonly unknown[]): Promise<Row[]>;
  /** Runs a statement that is part of a change. A dry run only notes it. */
  run(sql: string): Promise<void>;
}

/** A table as the database has it. Partial and expression indexes and composite keys are left out. */
export interface StoredTable extends TableDescription {
  readonly columns: readonly StoredColumn[];
  readonly indexes: readonly StoredIndex[];
}

export interface StoredColumn extends ColumnDescription {
  /** Spelled as `sqlTypeOf` spells it, if it is a type that `sqlTypeOf` knows. */
  readonly type: string;
  /** A constant default, unquoted. An expression such as `now()` counts as none. */
  readonly defaultText: string | undefined;
}

export interface StoredIndex extends IndexDescription {
  /** Made by a `unique` constraint, and removed only with it. */
  readonly isConstraint?: boolean;
}

export interface Alteration {
  readonly from: StoredColumn;
  readonly to: ColumnDescription;
}

/** What the databases do in different ways. */
export interface Dialect {
  readTable(name: string): Promise<StoredTable | undefined>;
  /** The database's own spelling of a raw type: `int2` is `smallint`. */
  normalizeType(type: string): Promise<string>;
  changeColumns(table: StoredTable, alterations: readonly Alteration[]): Promise<void>;
  dropIndex(table: StoredTable, index: StoredIndex): Promise<void>;
  renameIndex(table: string, from: string, to: IndexDescription): Promise<void>;
  addForeignKey(table: string, key: ForeignKeyDescription): Promise<void>;
  dropForeignKey(table: string, key: ForeignKeyDescription): Promise<void>;
  renameForeignKey(table: string, from: string, to: ForeignKeyDescription): Promise<void>;
}

import { sql } from 'kysely';
import type { Columns, DialectName, OnDelete } from '../columns/column.ts';
import type { UntypedKysely } from '../connection/driver.ts';
import { indexCondition } from '../schema/index-condition.ts';
import { foreignKeyOn, indexOn } from '../schema/names.ts';
import { instantText } from '../schema/sql-types.ts';
import { describeColumns } from './describe-columns.ts';
import { Editor } from './editing/editor.ts';
import { invalidMigration } from './errors.ts';
import type { Workspace } from './workspace.ts';

interface IndexOptions {
  readonly unique?: boolean;
  /** By default it is made of the table and the columns: `posts_slug_unique`. */
  readonly name?: string;
  /** Only the rows with these values are in the index: `{ deleted_at: null }`. */
  readonly where?: Readonly<Record<string, string | number | bigint | boolean | null>>;
}

interface ForeignKeyOptions {
  readonly onDelete?: OnDelete | 'set default';
  /** By default it is made of the table and the column: `posts_author_id_foreign`. */
  readonly name?: string;
  /** Further SQL, such as `on update cascade deferrable`. */
  readonly clauses?: string;
}

/**
 * What a migration's `up` and `down` are given. Each method means the same on every database.
 *
 * ```ts
 * export async function up(schema: Schema): Promise<void> {
 *   await schema.addColumns('posts', { slug: column.string().nullable().unique() });
 * }
 * ```
 */
export class Schema {
  readonly dialect: DialectName;
  /** On the migration's own connection, and in its transaction. */
  readonly kysely: UntypedKysely;
  readonly #editor: Editor;

  constructor(workspace: Workspace) {
    this.dialect = workspace.dialect;
    this.kysely = workspace.engine.kysely;
    this.#editor = new Editor(workspace);
  }

  /** Takes columns as a model does. Several `.primary()` columns make one key. */
  async createTable(table: string, columns: Columns): Promise<void> {
    await this.#editor.apply({ kind: 'createTable', part: describeColumns(table, columns) });
  }

  /** A view counts too. */
  hasTable(table: string): Promise<boolean> {
    return this.#editor.hasTable(table);
  }

  renameTable(table: string, to: string): Promise<void> {
    return this.#editor.apply({ kind: 'renameTable', table, to });
  }

  dropTable(table: string): Promise<void> {
    return this.#editor.apply({ kind: 'dropTable', table });
  }

  /** A default that is a function is called once, to fill the rows that exist, and is not kept. */
  async addColumns(table: string, columns: Columns): Promise<void> {
    const part = describeColumns(table, columns);
    if (part.primaryKey.length > 0)
      throw invalidMigration(
        `A primary key cannot be added to ${table}. Copy its rows to a new table.`,
      );
    await this.#editor.apply({ kind: 'addColumns', part });
  }

  /** Restates the type, nullability and constant default, and keeps the rest. It refuses if a stored value would not fit. */
  async changeColumns(table: string, columns: Columns): Promise<void> {
    const part = describeColumns(table, columns);
    if (part.indexes.length + part.foreignKeys.length > 0) {
      throw invalidMigration(
        'changeColumns leaves indexes and keys as they are. Use addIndex or addForeignKey.',
      );
    }
    await this.#editor.apply({ kind: 'changeColumns', part });
  }

  renameColumn(table: string, column: string, to: string): Promise<void> {
    return this.#editor.apply({ kind: 'renameColumn', table, column, to });
  }

  /** Its indexes and its foreign key go with it. */
  dropColumn(table: string, column: string): Promise<void> {
    return this.#editor.apply({ kind: 'dropColumn', table, column });
  }

  addIndex(table: string, columns: readonly string[], options: IndexOptions = {}): Promise<void> {
    return this.#changeIndex('addIndex', table, columns, options);
  }

  dropIndex(table: string, columns: readonly string[], options: IndexOptions = {}): Promise<void> {
    return this.#changeIndex('dropIndex', table, columns, options);
  }

  /** The target is `'users'` or `'users.uid'`. Unlike `references()`, this adds no index. */
  addForeignKey(
    table: string,
    column: string,
    target: string,
    { onDelete, name, clauses }: ForeignKeyOptions = {},
  ): Promise<void> {
    const usual = foreignKeyOn(table, column, target, onDelete);
    const key = { ...usual, name: name ?? usual.name, clauses };
    return this.#editor.apply({ kind: 'addForeignKey', table, key });
  }

  dropForeignKey(
    table: string,
    column: string,
    { name }: Pick<ForeignKeyOptions, 'name'> = {},
  ): Promise<void> {
    return this.#editor.apply({ kind: 'dropForeignKey', table, column, name });
  }

  /**
   * For what SQLite's `alter table` cannot do: gives a table these columns and constraints, written
   * as in `create table`. The columns that it had keep their values.
   */
  rebuildTable(table: string, definitions: readonly string[]): Promise<void> {
    return this.#editor.rebuild(table, definitions);
  }

  /** Runs one statement and gives its rows. Values are bound: ``raw`… where id = ${id}` ``. */
  async raw<Row = Record<string, unknown>>(
    text: TemplateStringsArray,
    ...values: unknown[]
  ): Promise<Row[]> {
    if (!Array.isArray(text))
      throw invalidMigration('schema.raw is a template tag: schema.raw`select 1`.');
    const bound = values.map((value) => {
      if (value instanceof Date) return instantText(value, this.dialect);
      return typeof value === 'boolean' ? Number(value) : value;
    });
    return (await sql<Row>(text, ...bound).execute(this.kysely)).rows;
  }

  #changeIndex(
    kind: 'addIndex' | 'dropIndex',
    table: string,
    columns: readonly string[],
    { unique, name, where }: IndexOptions,
  ): Promise<void> {
    const usual = indexOn(table, columns, unique, indexCondition(where, invalidMigration));
    return this.#editor.apply({ kind, table, index: { ...usual, name: name ?? usual.name } });
  }
}

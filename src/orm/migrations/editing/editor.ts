import { schemaOf, withoutSchema } from '../../schema/names.ts';
import { type Change, type TablePart, tableOf } from '../change.ts';
import { parseDefinition } from '../dialects/definition.ts';
import type { Session, StoredTable } from '../dialects/dialect.ts';
import { dialectOf } from '../dialects/dialect-of.ts';
import { SqlWriter } from '../dialects/sql-writer.ts';
import { rebuild } from '../dialects/sqlite/rebuild.ts';
import { invalidMigration } from '../errors.ts';
import { addColumns, changeColumns, dropColumn } from './column-edits.ts';
import { evolve, renamed } from './evolve.ts';
import { columnOf, foreignKeyOf, indexOf, type Tools } from './tools.ts';

/** Turns changes into statements, so that they mean the same on every database. */
export class Editor {
  readonly #tools: Tools;
  /** When no statement is really run, the tables as they would be by now. */
  readonly #simulated = new Map<string, StoredTable>();

  constructor(session: Session, { isSimulated = false } = {}) {
    const write = new SqlWriter(session.dialect);
    this.#tools = { session, dialect: dialectOf(session), write, isSimulated };
  }

  async apply(change: Change): Promise<void> {
    const { session, isSimulated } = this.#tools;
    const table =
      change.kind === 'createTable'
        ? { ...change.part, columns: [], constraints: [] }
        : await this.#read(tableOf(change));
    await this.#perform(table, change);
    if (isSimulated) this.#simulated.set(table.name, evolve(table, change, session.dialect));
  }

  async hasTable(name: string): Promise<boolean> {
    const table = await this.#tools.dialect.readTable(name);
    return table !== undefined && !table.laterSchema;
  }

  async rebuild(name: string, definitions: readonly string[]): Promise<void> {
    const { session } = this.#tools;
    if (session.dialect !== 'sqlite')
      throw invalidMigration(
        'rebuildTable is for SQLite. On a server, use schema.raw`alter table …`.',
      );
    const { entries } = parseDefinition(`(${definitions.join('\n,')}\n)`, 'sqlite');
    await rebuild(session, (await this.#read(name)).name, () => entries);
  }

  async #read(name: string): Promise<StoredTable> {
    const table = this.#simulated.get(name) ?? (await this.#tools.dialect.readTable(name));
    if (!table) throw invalidMigration(`There is no table "${name}".`);
    return table;
  }

  async #perform(table: StoredTable, change: Change): Promise<void> {
    const { session, dialect, write } = this.#tools;
    for (const sql of write.createTypes('part' in change ? change.part.columns : []))
      await session.run(sql);
    switch (change.kind) {
      case 'createTable':
        await this.#checkTargets(change.part);
        await this.#ensureSchema(table.name);
        await session.run(write.createTable(change.part));
        return this.#createIndexes(change.part);
      case 'dropTable':
        return session.run(`drop table ${write.table(table.name)}`);
      case 'renameTable':
        return this.#renameTable(table, change.to);
      case 'addColumns':
        await this.#checkTargets(change.part);
        await addColumns(this.#tools, table, change.part.columns);
        await this.#createIndexes(change.part);
        for (const key of change.part.foreignKeys) await dialect.addForeignKey(table.name, key);
        return;
      case 'changeColumns':
        return changeColumns(this.#tools, table, change.part.columns);
      case 'dropColumn':
        return dropColumn(this.#tools, table, change.column);
      case 'renameColumn': {
        const { name: from } = columnOf(table, change.column);
        const after = renamed(table, table.name, { from, to: change.to });
        return this.#rename(table, after, `column ${write.name(from)} to ${write.name(change.to)}`);
      }
      case 'addIndex': {
        const columns = change.index.columns.map((name) => columnOf(table, name));
        return session.run(write.createIndex(table.name, change.index, columns));
      }
      case 'dropIndex':
        return dialect.dropIndex(table, indexOf(table, change.index));
      case 'addForeignKey':
        columnOf(table, change.key.column);
        await this.#checkTargets({ ...table, foreignKeys: [change.key] });
        return dialect.addForeignKey(table.name, change.key);
      case 'dropForeignKey':
        return dialect.dropForeignKey(table.name, foreignKeyOf(table, change.column, change.name));
    }
  }

  async #ensureSchema(table: string): Promise<void> {
    const { session, write } = this.#tools;
    const schema = schemaOf(table);
    if (schema === undefined || session.dialect === 'mysql') return;
    if (session.dialect === 'sqlite') {
      throw invalidMigration(
        `"${table}" names a table in the schema ${schema}, and SQLite has no schemas. Use PostgreSQL or MySQL, or give its model { unmanaged: true }.`,
      );
    }
    // Even with `if not exists`, PostgreSQL asks for the right to create a schema.
    const found = await session.query('select 1 from pg_namespace where nspname = $1', [schema]);
    if (found.length === 0) await session.run(`create schema if not exists ${write.name(schema)}`);
  }

  #renameTable(table: StoredTable, to: string): Promise<void> {
    const { session, write } = this.#tools;
    if (schemaOf(to) !== schemaOf(table.name))
      throw invalidMigration(
        `renameTable cannot move ${table.name} to another schema, as ${to} would.`,
      );
    const target = write.table(session.dialect === 'postgres' ? withoutSchema(to) : to);
    return this.#rename(table, renamed(table, to), `to ${target}`);
  }

  /** Indexes and keys follow, or their old names would stand in the way of a later table's. */
  async #rename(before: StoredTable, after: StoredTable, clause: string): Promise<void> {
    const { session, dialect, write } = this.#tools;
    await session.run(write.alterTable(before.name, `rename ${clause}`));
    for (const [place, index] of after.indexes.entries()) {
      const old = before.indexes[place]?.name ?? index.name;
      if (old !== index.name) await dialect.renameIndex(after.name, old, index);
    }
    for (const [place, key] of after.foreignKeys.entries()) {
      const old = before.foreignKeys[place]?.name ?? key.name;
      if (old !== key.name) await dialect.renameForeignKey(after.name, old, key);
    }
  }

  /** SQLite would accept a key to nowhere, and fail at the first insert. */
  async #checkTargets({ name, foreignKeys }: TablePart): Promise<void> {
    for (const { references } of foreignKeys) {
      if (references.table !== name)
        columnOf(await this.#read(references.table), references.column);
    }
  }

  async #createIndexes({ name, indexes, columns }: TablePart): Promise<void> {
    const { session, write } = this.#tools;
    for (const index of indexes) await session.run(write.createIndex(name, index, columns));
  }
}

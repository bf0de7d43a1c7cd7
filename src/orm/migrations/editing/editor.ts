import { didYouMean } from '../../../support/suggest.ts';
import type { IndexDescription } from '../../schema/table.ts';
import { type Change, type ColumnChange, lacksValue, type TablePart, tableOf } from '../change.ts';
import type { Dialect, Session, StoredColumn, StoredTable } from '../dialects/dialect.ts';
import { dialectOf } from '../dialects/dialect-of.ts';
import { SqlWriter } from '../dialects/sql-writer.ts';
import { invalidMigration } from '../errors.ts';
import { hasUsualName } from '../names.ts';
import { checkAddition, checkAlteration } from './check-rows.ts';
import { asStored, evolve, renamed } from './evolve.ts';

/** Turns changes into statements, so that they mean the same on every database. */
export class Editor {
  readonly #session: Session;
  readonly #dialect: Dialect;
  readonly #write: SqlWriter;
  /** When no statement is really run, the tables as they would be by now. */
  readonly #imagined: Map<string, StoredTable> | undefined;

  constructor(session: Session, { isImagined = false } = {}) {
    this.#session = session;
    this.#dialect = dialectOf(session);
    this.#write = new SqlWriter(session.dialect);
    this.#imagined = isImagined ? new Map() : undefined;
  }

  async apply(change: Change): Promise<void> {
    const table =
      change.kind === 'createTable'
        ? { ...change.part, columns: [] }
        : await this.#read(tableOf(change));
    await this.#perform(table, change);
    this.#imagined?.set(table.name, evolve(table, change, this.#session.dialect));
  }

  async #read(name: string): Promise<StoredTable> {
    const table = this.#imagined?.get(name) ?? (await this.#dialect.readTable(name));
    if (!table) throw invalidMigration(`There is no table "${name}".`);
    return table;
  }

  async #perform(table: StoredTable, change: Change): Promise<void> {
    const write = this.#write;
    switch (change.kind) {
      case 'createTable':
        return this.#createTable(change.part);
      case 'dropTable':
        return this.#session.run(`drop table ${write.name(table.name)}`);
      case 'renameTable':
        await this.#alter(table, `rename to ${write.name(change.to)}`);
        return this.#renameConstraints(table, renamed(table, change.to));
      case 'addColumns':
        return this.#addColumns(table, change.part);
      case 'changeColumns':
        return this.#changeColumns(table, change.part.columns);
      case 'dropColumn':
        return this.#dropColumn(table, columnOf(table, change.column));
      case 'renameColumn': {
        const names = { from: columnOf(table, change.column).name, to: change.to };
        await this.#alter(
          table,
          `rename column ${write.name(names.from)} to ${write.name(names.to)}`,
        );
        return this.#renameConstraints(table, renamed(table, table.name, names));
      }
      case 'addIndex': {
        const columns = change.index.columns.map((name) => columnOf(table, name));
        return this.#session.run(write.createIndex(table.name, change.index, columns));
      }
      case 'dropIndex':
        return this.#dialect.dropIndex(table, indexOf(table, change.index));
      case 'addForeignKey':
        columnOf(table, change.key.column);
        await this.#checkTargets({ ...table, foreignKeys: [change.key] });
        return this.#dialect.addForeignKey(table.name, change.key);
      case 'dropForeignKey': {
        const key = table.foreignKeys.find(({ column }) => column === change.column);
        if (!key) throw invalidMigration(`${table.name}.${change.column} has no foreign key.`);
        return this.#dialect.dropForeignKey(table.name, key);
      }
    }
  }

  async #createTable(part: TablePart): Promise<void> {
    await this.#checkTargets(part);
    await this.#session.run(this.#write.createTable(part));
    await this.#createIndexes(part);
  }

  async #addColumns(table: StoredTable, part: TablePart): Promise<void> {
    await this.#checkTargets(part);
    if (!this.#imagined) {
      for (const column of part.columns) await checkAddition(this.#session, table.name, column);
    }
    const alterations = [];
    for (const to of part.columns) {
      // SQLite adds no required column without a default, even to an empty table.
      const nullable = to.nullable || (this.#session.dialect === 'sqlite' && lacksValue(to));
      const first = { ...to, nullable, default: to.default ?? to.fill?.() };
      await this.#alter(table, `add column ${this.#write.column(first)}`);
      if (to.fill || nullable !== to.nullable)
        alterations.push({ from: asStored(first, this.#session.dialect), to });
    }
    if (alterations.length > 0) await this.#dialect.changeColumns(table, alterations);
    await this.#createIndexes(part);
    for (const key of part.foreignKeys) await this.#dialect.addForeignKey(table.name, key);
  }

  async #changeColumns(table: StoredTable, columns: readonly ColumnChange[]): Promise<void> {
    const alterations = columns.map((to) => ({ from: columnOf(table, to.name), to }));
    if (!this.#imagined) {
      for (const { from, to } of alterations) await checkAlteration(this.#session, table, from, to);
    }
    // Nulls are filled under the new type, which the value is written for.
    const retyped = alterations.filter(
      ({ from, to }) => mustFill(from, to) && from.type !== this.#write.type(to),
    );
    if (retyped.length > 0) {
      await this.#dialect.changeColumns(
        table,
        retyped.map(({ from, to }) => ({ from, to: { ...to, nullable: true } })),
      );
      for (const each of retyped)
        each.from = { ...asStored(each.to, this.#session.dialect), nullable: true };
    }
    for (const { from, to } of alterations) if (mustFill(from, to)) await this.#fill(table, to);
    await this.#dialect.changeColumns(table, alterations);
  }

  async #fill(table: StoredTable, column: ColumnChange): Promise<void> {
    const write = this.#write;
    const name = write.name(column.name);
    const value = write.value(column.default ?? column.fill?.() ?? '', column);
    await this.#session.run(
      `update ${write.name(table.name)} set ${name} = ${value} where ${name} is null`,
    );
  }

  /** Left to themselves, the databases would drop an index on the column, shorten it, or refuse. */
  async #dropColumn(table: StoredTable, { name }: StoredColumn): Promise<void> {
    for (const key of table.foreignKeys) {
      if (key.column === name) await this.#dialect.dropForeignKey(table.name, key);
    }
    for (const index of table.indexes) {
      if (index.columns.includes(name)) await this.#dialect.dropIndex(table, index);
    }
    await this.#alter(table, `drop column ${this.#write.name(name)}`);
  }

  async #renameConstraints(before: StoredTable, after: StoredTable): Promise<void> {
    for (const [place, index] of after.indexes.entries()) {
      const old = before.indexes[place]?.name ?? index.name;
      if (old !== index.name) await this.#dialect.renameIndex(after.name, old, index);
    }
    for (const [place, key] of after.foreignKeys.entries()) {
      const old = before.foreignKeys[place]?.name ?? key.name;
      if (old !== key.name) await this.#dialect.renameForeignKey(after.name, old, key);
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
    for (const index of indexes)
      await this.#session.run(this.#write.createIndex(name, index, columns));
  }

  #alter(table: StoredTable, action: string): Promise<void> {
    return this.#session.run(this.#write.alterTable(table.name, action));
  }
}

function mustFill(from: StoredColumn, to: ColumnChange): boolean {
  return from.nullable && !to.nullable && !lacksValue(to);
}

function columnOf(table: StoredTable, name: string): StoredColumn {
  const column = table.columns.find((each) => each.name === name);
  if (column) return column;
  const hint = didYouMean(
    name,
    table.columns.map((each) => each.name),
  );
  throw invalidMigration(`${table.name} has no column "${name}".${hint}`);
}

/** By its name, or else, if none was given, by what it covers. */
function indexOf(table: StoredTable, wanted: IndexDescription): StoredTable['indexes'][number] {
  const covers = ({ columns, unique }: IndexDescription) =>
    hasUsualName(table.name, wanted) &&
    unique === wanted.unique &&
    columns.join() === wanted.columns.join();
  const index =
    table.indexes.find(({ name }) => name === wanted.name) ?? table.indexes.find(covers);
  if (index) return index;
  const hint = didYouMean(
    wanted.name,
    table.indexes.map(({ name }) => name),
  );
  throw invalidMigration(`${table.name} has no index "${wanted.name}".${hint}`);
}

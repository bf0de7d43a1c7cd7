import { type ColumnDefinitionBuilder, type CreateTableBuilder, sql } from 'kysely';
import type { DialectName } from '../columns/column.ts';
import type { Database } from '../connection/database.ts';
import type { ModelClass } from '../is-model.ts';
import { describeTables } from './describe-tables.ts';
import { collationOf, sqlTypeOf } from './sql-types.ts';
import type { ColumnDescription, TableDescription } from './table.ts';

/**
 * Creates the tables of these models in an empty database, as a test wants them. Defaults are left
 * to the models. It loads Kysely, so import it lazily.
 */
export async function createTables(
  database: Database,
  models: readonly ModelClass[],
): Promise<void> {
  const { dialect, kysely } = database;
  const tables = describeTables(models);
  for (const table of tables) {
    await createTable(database, table).execute();
    for (const { name, columns, unique } of table.indexes) {
      const index = kysely.schema
        .createIndex(name)
        .on(table.name)
        .columns([...columns]);
      await (unique ? index.unique() : index).execute();
    }
  }
  // A server needs both tables to exist. SQLite does not, and cannot add a foreign key later.
  for (const table of dialect === 'sqlite' ? [] : tables) {
    for (const { name, column, references, onDelete } of table.foreignKeys) {
      await kysely.schema
        .alterTable(table.name)
        .addForeignKeyConstraint(name, [column], references.table, [references.column])
        .onDelete(onDelete)
        .execute();
    }
  }
}

function createTable(
  { dialect, kysely }: Database,
  table: TableDescription,
): CreateTableBuilder<string, string> {
  let builder: CreateTableBuilder<string, string> = kysely.schema.createTable(table.name);
  for (const column of table.columns) {
    const collation = collationOf(column, dialect);
    const type = sqlTypeOf(column, dialect) + (collation ? ` collate ${collation}` : '');
    builder = builder.addColumn(column.name, sql.raw(type), (it) => modify(it, column, dialect));
  }
  if (!table.columns.some(({ autoIncrement }) => autoIncrement)) {
    builder = builder.addPrimaryKeyConstraint(`${table.name}_pkey`, [...table.primaryKey]);
  }
  for (const { name, column, references, onDelete } of dialect === 'sqlite'
    ? table.foreignKeys
    : []) {
    builder = builder.addForeignKeyConstraint(
      name,
      [column],
      references.table,
      [references.column],
      (key) => key.onDelete(onDelete),
    );
  }
  return builder;
}

function modify(
  builder: ColumnDefinitionBuilder,
  column: ColumnDescription,
  dialect: DialectName,
): ColumnDefinitionBuilder {
  if (!column.autoIncrement) return column.nullable ? builder : builder.notNull();
  const key = builder.primaryKey();
  return dialect === 'postgres' ? key.generatedByDefaultAsIdentity() : key.autoIncrement();
}

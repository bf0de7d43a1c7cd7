import { mkdirSync } from 'node:fs';
import type { Database } from '../connection/database.ts';
import { DECLARATION, type ModelClass } from '../is-model.ts';
import { describeTables } from '../schema/describe-tables.ts';
import type { TableDescription } from '../schema/table.ts';
import { readBaseline } from './baseline.ts';
import type { Step } from './change.ts';
import { compare } from './comparing/compare.ts';
import { nameCopies } from './copies.ts';
import type { Session } from './dialects/dialect.ts';
import { dialectOf } from './dialects/dialect-of.ts';
import { SqlWriter } from './dialects/sql-writer.ts';
import { Editor } from './editing/editor.ts';
import { refuseLosses } from './errors.ts';
import type { FolderOptions } from './files.ts';
import type { LockOptions } from './lock.ts';
import { atomically, describeFailure, withSchemaLock } from './schema-lock.ts';
import { sqlScript, writeScript } from './sql-script.ts';
import type { Workspace } from './workspace.ts';

export interface SyncOptions extends LockOptions, FolderOptions {
  /** Limits the work to this model's table, and to its pivots whose other side exists. */
  readonly only?: ModelClass;
  readonly dryRun?: boolean;
  /** Where to write the SQL. */
  readonly outputFolder?: string;
  /** Copies the rows of each table that is to be changed into a new table first, which it may name. */
  readonly withCopy?: boolean | string;
  readonly allowDataLoss?: boolean;
}

export interface SyncResult {
  /** Empty when the database matches the models. */
  readonly sql: string;
  readonly losses: readonly string[];
  /** What is removed or loosened without a loss of data. */
  readonly warnings: readonly string[];
  readonly copies: readonly string[];
  readonly file?: string;
}

/** Changes the database to match the models, with no migration. */
export async function sync(
  database: Database,
  models: readonly ModelClass[],
  options: SyncOptions = {},
): Promise<SyncResult> {
  const { outputFolder, dryRun, allowDataLoss } = options;
  // A folder that cannot be made must stop the run before the database is changed.
  if (outputFolder) mkdirSync(outputFolder, { recursive: true });
  const baseline = await readBaseline(options);
  const result = await withSchemaLock(database, options, async (workspace) => {
    const tables = await chooseTables(workspace, models, options.only);
    const steps = await compare(workspace, tables, baseline);
    const warnings = steps.flatMap((step) => step.warnings ?? []);
    const losses = steps.flatMap((step) => step.losses ?? []);
    if (!allowDataLoss && !dryRun) refuseLosses(losses);
    const copies = await nameCopies(workspace, steps, options.withCopy ?? false);
    const statements = await carryOut(workspace, steps, copies, dryRun);
    return {
      sql: sqlScript(statements, workspace.dialect),
      losses,
      warnings,
      copies: [...copies.values()],
    };
  });
  return outputFolder && result.sql
    ? { ...result, file: writeScript(outputFolder, result.sql) }
    : result;
}

async function chooseTables(
  session: Session,
  models: readonly ModelClass[],
  only?: ModelClass,
): Promise<TableDescription[]> {
  const tables = describeTables(models);
  if (!only) return tables;
  const own = only[DECLARATION].table;
  const chosen = tables.filter(({ name }) => name === own);
  for (const table of tables) {
    const sides = table.foreignKeys.map(({ references }) => references.table);
    if (!table.isPivot || !sides.includes(own)) continue;
    const other = sides.find((side) => side !== own);
    if (!other || (await dialectOf(session).readTable(other))) chosen.push(table);
  }
  return chosen;
}

async function carryOut(
  workspace: Workspace,
  steps: readonly Step[],
  copies: ReadonlyMap<string, string>,
  dryRun = false,
): Promise<string[]> {
  const { dialect } = workspace;
  // SQLite's statements are made from the text that the earlier ones leave, so its dry run is a
  // real one that is rolled back. On a server, that would lock the tables.
  const isSimulated = dryRun && dialect !== 'sqlite';
  const statements: string[] = [];
  const session: Session = {
    dialect,
    query: (sql, parameters) => workspace.query(sql, parameters),
    async run(sql) {
      if (!isSimulated) await workspace.run(sql);
      statements.push(sql);
    },
  };
  const work = async (): Promise<void> => {
    const write = new SqlWriter(dialect);
    for (const [table, copy] of copies) {
      await session.run(`create table ${write.table(copy)} as select * from ${write.table(table)}`);
    }
    const editor = new Editor(session, { isSimulated });
    for (const { up } of steps) await editor.apply(up);
  };
  try {
    if (steps.length > 0)
      await (dryRun ? rolledBack(workspace, work) : atomically(workspace, work));
    return statements;
  } catch (cause) {
    throw describeFailure(
      'The sync',
      cause,
      dialect === 'mysql' && !dryRun && statements.length > 0 ? 'mysql' : 'undone',
    );
  }
}

async function rolledBack(workspace: Workspace, work: () => Promise<void>): Promise<void> {
  const transaction = await workspace.engine.transactions.begin();
  await transaction.run(work).finally(() => transaction.rollback());
}

import { type QueryResult, type RawBuilder, sql } from 'kysely';
import type { Application, Database } from 'neuron-mvc';
import { explainDatabaseError } from 'neuron-mvc/plugin';

/** Runs the plugin's SQL, in the open transaction if there is one, and knows where dialects differ. */
export class Statements {
  readonly #app: Application;

  constructor(app: Application) {
    this.#app = app;
  }

  get database(): Database {
    return this.#app.database;
  }

  /** The server's clock, so that hosts whose own clocks differ agree on when a lease ends. */
  get now(): RawBuilder<number> {
    const { dialect } = this.database;
    if (dialect === 'sqlite') return sql`${Date.now()}`;
    if (dialect === 'mysql') return sql`cast(unix_timestamp(now(3)) * 1000 as signed)`;
    return sql`(date_part('epoch', statement_timestamp()) * 1000)::bigint`;
  }

  /**
   * MySQL would rather scan a small table than use its index. It locks every row on the way, and so
   * would wait for each open transaction that has enqueued a job.
   */
  table(name: string, index = 'primary'): RawBuilder<unknown> {
    return sql.raw(this.database.dialect === 'mysql' ? `${name} force index (${index})` : name);
  }

  async rows<Row>(statement: RawBuilder<unknown>): Promise<Row[]> {
    return (await this.#run(statement)).rows as Row[];
  }

  /** Gives the number of rows that it met. */
  async change(statement: RawBuilder<unknown>): Promise<number> {
    return Number((await this.#run(statement)).numAffectedRows ?? 0);
  }

  /** False if a unique value is taken. That is no error, and so does not end a transaction. */
  async insert(table: string, row: Readonly<Record<string, unknown>>): Promise<boolean> {
    const target = sql.raw(`${table} (${Object.keys(row).join(', ')})`);
    const values = sql.join(Object.values(row));
    const statement =
      this.database.dialect === 'mysql'
        ? sql`insert ignore into ${target} values (${values})`
        : sql`insert into ${target} values (${values}) on conflict do nothing`;
    return (await this.change(statement)) > 0;
  }

  delete(table: string, ids: readonly string[], condition = sql`1 = 1`): Promise<number> {
    // Only this form of MySQL's delete takes an index.
    const target = sql.raw(this.database.dialect === 'mysql' ? table : '');
    const where = sql`id in (${sql.join(ids)}) and ${condition}`;
    return this.change(sql`delete ${target} from ${this.table(table)} where ${where}`);
  }

  async #run(statement: RawBuilder<unknown>): Promise<QueryResult<unknown>> {
    try {
      return await statement.execute(this.database.kysely);
    } catch (error) {
      throw explainDatabaseError(error);
    }
  }
}

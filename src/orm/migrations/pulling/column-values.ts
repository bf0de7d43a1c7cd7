import type { ColumnSpec } from '../../columns/column.ts';
import type { Session } from '../dialects/dialect.ts';
import { SqlWriter } from '../dialects/sql-writer.ts';

export type Type = Omit<ColumnSpec, 'name' | 'default'>;

const SAMPLE_SIZE = 100;

/** Asks what one column holds. Conditions are SQL. */
export class ColumnValues {
  /** Quoted, for use in a condition. */
  readonly name: string;
  readonly #table: string;
  readonly #session: Session;

  constructor(session: Session, table: string, column: string) {
    const write = new SqlWriter(session.dialect);
    this.name = write.name(column);
    this.#table = write.table(table);
    this.#session = session;
  }

  async sample(condition: string, size = SAMPLE_SIZE): Promise<unknown[]> {
    const rows = await this.#session.query<{ value: unknown }>(
      `select ${this.name} as value from ${this.#table} where ${condition} limit ${size}`,
    );
    return rows.map(({ value }) => value);
  }

  async has(condition: string): Promise<boolean> {
    return (await this.sample(condition, 1)).length > 0;
  }
}

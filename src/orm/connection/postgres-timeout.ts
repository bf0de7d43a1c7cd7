import type { Result } from './driver.ts';

type Send = (sql: string) => Promise<unknown>;

const BEGINS = /^\s*(?:begin|start\s+transaction)\b/i;
const ENDS = /^\s*(?:commit|end|abort|rollback(?!.*\bto\b))\b/is;
/** Others, such as `vacuum`, may refuse to run in a transaction. */
const READS_OR_WRITES =
  /^(?:[\s(]|--.*\n|\/\*[^*]*\*\/)*(?:select|insert|update|delete|merge|with|values|table)\b/i;

/**
 * A statement timeout behind a pooler such as PgBouncer, which may give each transaction another
 * session. There, only a setting that is local to the transaction holds, and reaches nobody else.
 */
export class LocalTimeout {
  readonly #setting: string;
  readonly #send: Send;
  #inTransaction = false;
  #isSet = false;

  constructor(milliseconds: number, send: Send) {
    this.#setting = `set local statement_timeout = ${milliseconds}`;
    this.#send = send;
  }

  async around(sql: string, run: () => Promise<Result>): Promise<Result> {
    if (BEGINS.test(sql)) [this.#inTransaction, this.#isSet] = [true, false];
    else if (ENDS.test(sql)) this.#inTransaction = false;
    else if (this.#inTransaction) await this.#setOnce();
    else if (READS_OR_WRITES.test(sql)) return this.#inOwnTransaction(run);
    return run();
  }

  async #setOnce(): Promise<void> {
    if (!this.#isSet) await this.#send(this.#setting);
    this.#isSet = true;
  }

  async #inOwnTransaction(run: () => Promise<Result>): Promise<Result> {
    await this.#send(`begin; ${this.#setting}`);
    const result = await run().catch(async (error) => {
      // It fails only on a lost connection, and the first error says why.
      await this.#send('rollback').catch(() => {});
      throw error;
    });
    await this.#send('commit');
    return result;
  }
}

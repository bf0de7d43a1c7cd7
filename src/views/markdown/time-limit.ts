import { type Context, createContext, Script } from 'node:vm';
import { codeOf } from '../../support/errors/neuron-error.ts';

const ATTEMPTS = 4;

/** Interrupts synchronous work, even inside a regular expression, as only `vm` can. */
export class TimeLimit {
  readonly #script = new Script('work()');
  #context: Context | undefined;

  /** The result of `work`, or undefined once it has used `milliseconds` of processor time. */
  run<T>(milliseconds: number, work: () => T): T | undefined {
    this.#context ??= createContext();
    this.#context.work = work;
    try {
      for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
        const before = process.cpuUsage();
        try {
          return this.#script.runInContext(this.#context, { timeout: milliseconds * attempt });
        } catch (error) {
          if (codeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
        }
        // The timeout follows the wall clock, and a busy machine is no fault of the work.
        const { user, system } = process.cpuUsage(before);
        if ((user + system) / 1000 > milliseconds * 0.8) break;
      }
      return undefined;
    } finally {
      this.#context.work = undefined;
    }
  }
}

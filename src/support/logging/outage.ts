import { messageOf } from '../errors/neuron-error.ts';
import type { Logger } from './logger.ts';

/** Whether something that the application leans on is unavailable. Logs once as it goes, once as it returns. */
export class Outage {
  readonly #log: Logger | undefined;
  readonly #subject: string;
  #ongoing = false;
  #announced = false;

  constructor(log: Logger | undefined, subject: string) {
    this.#log = log;
    this.#subject = subject;
  }

  get ongoing(): boolean {
    return this.#ongoing;
  }

  /** Without a cause nothing is logged, for an outage that a lower layer has announced. */
  begin(cause?: unknown): void {
    if (this.#ongoing) return;
    this.#ongoing = true;
    this.#announced = cause !== undefined;
    if (this.#announced) this.#log?.warn(`${this.#subject} is unavailable: ${messageOf(cause)}`);
  }

  end(): void {
    if (this.#announced) this.#log?.warn(`${this.#subject} is available again`);
    this.#ongoing = false;
    this.#announced = false;
  }
}

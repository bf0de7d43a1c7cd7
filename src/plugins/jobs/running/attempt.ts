import { NeuronError } from 'neuron-mvc';

type Interruption = 'timeout' | 'lease' | 'shutdown';

/** One run of a job, which can be cut short. */
export class Attempt {
  #interruption: { readonly by: Interruption; readonly reason: NeuronError } | undefined;
  #controller: AbortController | undefined;
  #onInterrupt: (() => void) | undefined;

  get interruptedBy(): Interruption | undefined {
    return this.#interruption?.by;
  }

  /** Made when it is first read, because it costs more than an empty job does. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#interruption) this.#controller.abort(this.#interruption.reason);
    return this.#controller.signal;
  }

  interrupt(by: Interruption, message: string): void {
    this.#interruption ??= { by, reason: new NeuronError('E_JOB_ABORTED', message) };
    this.#onInterrupt?.();
    this.#controller?.abort(this.#interruption.reason);
  }

  loseLease(): void {
    this.interrupt('lease', 'The job has lost its lease, so another worker may be running it.');
  }

  throwIfInterrupted(): void {
    if (this.#interruption) throw this.#interruption.reason;
  }

  /**
   * Runs `work` for up to `timeout` seconds. Once interrupted it has `windDown` milliseconds to end,
   * and fails however it ends: a job that returns on seeing its signal has not done its work.
   */
  async run(work: () => Promise<unknown>, timeout: number, windDown: number): Promise<void> {
    this.throwIfInterrupted();
    const late = (): void => this.interrupt('timeout', `The job took more than ${timeout} s.`);
    let timer = setTimeout(late, timeout * 1000);
    try {
      await new Promise((resolve, reject) => {
        this.#onInterrupt = () => {
          this.#onInterrupt = undefined;
          clearTimeout(timer);
          timer = setTimeout(resolve, windDown);
        };
        work().then(resolve, reject);
      });
    } finally {
      clearTimeout(timer);
      this.#onInterrupt = undefined;
      this.throwIfInterrupted();
    }
  }
}

import cluster from 'node:cluster';
import type { Logger } from 'pino';
import { messageOf } from '../../support/errors/neuron-error.ts';
import { isUnderVitest } from '../loading/import-module.ts';
import { exitSoon, onStopSignals, toTimerDelay } from './stop-signals.ts';

interface Guarded {
  readonly log: Logger;
  /** Seconds that the shutdown may take. */
  timeout(): number;
  stop(): void;
  crash(error: unknown): void;
}

/** Turns signals and uncaught errors into a shutdown, and sees that the process then ends. */
export class ProcessGuard {
  readonly #guarded: Guarded;
  readonly #removeSignalHandlers: () => void;
  #deadline: NodeJS.Timeout | undefined;

  constructor(guarded: Guarded) {
    this.#guarded = guarded;
    this.#removeSignalHandlers = onStopSignals({
      stop: (signal) => {
        guarded.log.info(`Stopping on ${signal}`);
        this.#setDeadline();
        guarded.stop();
      },
      insist: () => this.#force('Stopped by force on a second SIGINT'),
    });
    // Node raises an unhandled rejection through this event too.
    process.on('uncaughtException', this.#onUncaught);
  }

  release(succeeded: boolean): void {
    this.#removeSignalHandlers();
    process.off('uncaughtException', this.#onUncaught);
    clearTimeout(this.#deadline);
    if (!succeeded) process.exitCode ||= 1;
    // A test that runs a failing application goes on to look at it.
    const failed = !succeeded && !isUnderVitest();
    // A worker would be held by the channel to its supervisor.
    if (failed || this.#deadline || cluster.isWorker) exitSoon();
  }

  readonly #onUncaught = (err: unknown): void => {
    this.#guarded.log.fatal({ err }, `Uncaught error: ${messageOf(err)}`);
    this.#setDeadline();
    this.#guarded.crash(err);
  };

  #setDeadline(): void {
    const seconds = this.#guarded.timeout();
    const reason = `Stopped by force: the shutdown took more than ${seconds} s`;
    this.#deadline ??= setTimeout(() => this.#force(reason), toTimerDelay(seconds));
  }

  #force(reason: string): void {
    this.#guarded.log.fatal(reason);
    process.exit(1);
  }
}

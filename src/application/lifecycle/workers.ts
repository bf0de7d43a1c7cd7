import cluster, { type Address, type Worker } from 'node:cluster';
import { availableParallelism } from 'node:os';
import { Deferred } from '../../support/deferred.ts';
import type { Logger } from '../../support/logging/logger.ts';
import { exitSoon, onStopSignals, toTimerDelay } from './stop-signals.ts';
import { closeStrandedConnections } from './stranded-connections.ts';

export interface SupervisorOptions {
  readonly count: number;
  /** `server.port`, to tell the application's server from any other that a worker opens. */
  readonly port: number;
  /** Seconds that a worker may take to stop. */
  readonly shutdownTimeout: number;
  readonly log: Logger;
}

export interface Supervision {
  /** The address, once every worker listens. Undefined if they stop before that. */
  readonly listening: Promise<Address | undefined>;
  /** Whether all went well, once the last worker has ended. The process then exits, with 1 if not. */
  readonly stopped: Promise<boolean>;
}

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 10_000;
/** A worker that dies sooner after it began to listen makes the next one wait longer. */
const STEADY_MS = 5000;
const MOST_FAILED_STARTS = 5;
/** A worker forces its own exit at the timeout; this is for one whose event loop is stuck. */
const KILL_GRACE_S = 2;

export function workerCount(setting: number | 'auto'): number {
  return setting === 'auto' ? availableParallelism() : setting;
}

/** Runs the entry script in `count` processes that share a port. Call it in the primary only. */
export function superviseWorkers(options: SupervisorOptions): Supervision {
  return new Supervisor(options);
}

class Supervisor implements Supervision {
  readonly #options: SupervisorOptions;
  readonly #listening = new Deferred<Address | undefined>();
  readonly #stopped = new Deferred<boolean>();
  /** Each living worker, and since when it listens. */
  readonly #workers = new Map<Worker, number | undefined>();
  readonly #timers = new Set<NodeJS.Timeout>();
  readonly #removeSignalHandlers: () => void;
  readonly listening = this.#listening.promise;
  readonly stopped = this.#stopped.promise;
  #state: 'starting' | 'running' | 'stopping' = 'starting';
  #failedStarts = 0;
  #succeeded = true;

  constructor(options: SupervisorOptions) {
    this.#options = options;
    this.#removeSignalHandlers = onStopSignals({
      stop: (signal) => this.#stop(signal),
      insist: () => this.#signalAll('SIGKILL'),
    });
    // One goes ahead alone, so that a busy port is reported once, and a first migration runs once.
    this.#fork(0);
  }

  #fork(earlyDeaths: number): void {
    const worker = cluster.fork();
    closeStrandedConnections(worker);
    this.#workers.set(worker, undefined);
    worker.on('listening', (address) => this.#onListening(worker, address));
    worker.on('exit', (code, signal) => this.#onExit(worker, signal ?? code, earlyDeaths));
    worker.on('error', (err) => {
      // A process that could not be spawned has no exit. Other errors are writes to a dying one.
      if (worker.process.pid === undefined) this.#onExit(worker, err.message, earlyDeaths);
    });
  }

  #onListening(worker: Worker, address: Address): void {
    const { count, port } = this.#options;
    if (!this.#workers.has(worker) || this.#workers.get(worker) !== undefined) return;
    if (port !== 0 && address.port !== port) return;
    this.#workers.set(worker, performance.now());
    this.#failedStarts = 0;
    if (this.#state === 'starting') {
      this.#state = 'running';
      for (let started = 1; started < count; started++) this.#fork(0);
    }
    if (this.#listeningCount() === count) this.#listening.resolve(address);
  }

  #onExit(worker: Worker, cause: string | number, earlyDeaths: number): void {
    const listeningSince = this.#workers.get(worker);
    if (!this.#workers.delete(worker)) return;
    const ending = typeof cause === 'number' ? `exited with code ${cause}` : `ended by ${cause}`;
    if (this.#state === 'stopping') {
      // A worker that is still booting has no signal handlers yet.
      if (cause !== 0 && cause !== 'SIGTERM' && cause !== 'SIGINT') this.#succeeded = false;
      if (this.#workers.size === 0) this.#finish();
    } else if (this.#state === 'starting') {
      // With code 1, the worker has said why.
      this.#giveUp(cause === 1 ? undefined : `Cannot start: the first worker ${ending}.`);
    } else if (listeningSince === undefined && this.#isHopeless()) {
      this.#giveUp(
        `Giving up: ${MOST_FAILED_STARTS} workers in a row could not start, and none is left.`,
      );
    } else {
      const wasSteady = performance.now() - (listeningSince ?? Infinity) > STEADY_MS;
      const deaths = wasSteady ? 0 : earlyDeaths;
      const delay = Math.min(FIRST_DELAY_MS * 2 ** deaths, LONGEST_DELAY_MS);
      this.#options.log.warn(
        `Worker ${worker.process.pid} ${ending}; another starts in ${delay} ms`,
      );
      this.#later(delay, () => this.#fork(deaths + 1));
    }
  }

  /** Workers that still serve are never stopped because their replacements fail. */
  #isHopeless(): boolean {
    return ++this.#failedStarts >= MOST_FAILED_STARTS && this.#listeningCount() === 0;
  }

  #listeningCount(): number {
    return [...this.#workers.values()].filter((since) => since !== undefined).length;
  }

  #giveUp(reason: string | undefined): void {
    if (reason) process.stderr.write(`${reason}\n`);
    this.#succeeded = false;
    this.#stop('SIGTERM');
  }

  #stop(signal: NodeJS.Signals): void {
    this.#state = 'stopping';
    this.#clearTimers();
    this.#signalAll(signal);
    this.#later(toTimerDelay(this.#options.shutdownTimeout + KILL_GRACE_S), () => {
      this.#options.log.error(`Killing the workers that did not stop: ${this.#workers.size}`);
      this.#signalAll('SIGKILL');
    });
    if (this.#workers.size === 0) this.#finish();
  }

  #finish(): void {
    this.#clearTimers();
    this.#removeSignalHandlers();
    if (!this.#succeeded) process.exitCode = 1;
    this.#listening.resolve(undefined);
    this.#stopped.resolve(this.#succeeded);
    exitSoon();
  }

  #signalAll(signal: NodeJS.Signals): void {
    for (const worker of this.#workers.keys()) worker.process.kill(signal);
  }

  #later(delay: number, action: () => void): void {
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      action();
    }, delay);
    this.#timers.add(timer);
  }

  #clearTimers(): void {
    for (const timer of this.#timers) clearTimeout(timer);
    this.#timers.clear();
  }
}

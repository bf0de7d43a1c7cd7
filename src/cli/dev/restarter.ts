import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Project } from '../../application/project.ts';
import { note, paint } from '../terminal.ts';

const SERVER = fileURLToPath(new URL(`server${extname(import.meta.url)}`, import.meta.url));
/** An editor saves in several steps, and the watcher drops a repeat within 50 ms. */
const SETTLE_MS = 60;
const GRACE_MS = 1000;

/**
 * Keeps one server process running. The next one waits with the framework loaded, so that a
 * restart pays only for the application's own files.
 */
export class Restarter {
  readonly #project: Omit<Project, 'plugins'>;
  readonly #env: NodeJS.ProcessEnv;
  readonly #onStarted: () => void;
  #current: ChildProcess | undefined;
  #spare: ChildProcess | undefined;
  #timer: NodeJS.Timeout | undefined;
  #turn: Promise<void> = Promise.resolve();

  constructor(project: Omit<Project, 'plugins'>, env: NodeJS.ProcessEnv, onStarted: () => void) {
    this.#project = project;
    this.#env = env;
    this.#onStarted = onStarted;
  }

  get isRunning(): boolean {
    return this.#current !== undefined;
  }

  /** Calls that come close together make one restart, which the last one announces. */
  restart(announce?: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      announce?.();
      this.#turn = this.#turn.then(() => this.#stop()).then(() => this.#start());
    }, SETTLE_MS);
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    await this.#turn;
    await this.#stop();
    this.dropSpare();
  }

  /** For a change to what the waiting process has read already. */
  dropSpare(): void {
    this.#spare?.kill('SIGKILL');
    this.#spare = undefined;
  }

  #start(): void {
    const child = this.#spare?.connected ? this.#spare : this.#fork();
    this.#current = child;
    this.#spare = undefined;
    // Only once the server is up or has failed, so that the two do not share a core.
    const prepareSpare = (): void => {
      if (this.#current === child) this.#spare ??= this.#fork();
    };
    child.once('message', () => this.#current === child && this.#onStarted());
    child.once('message', prepareSpare).once('exit', () => {
      if (this.#current !== child) return;
      prepareSpare();
      this.#current = undefined;
      note(paint('yellow', 'The application has stopped. Waiting for a change.'));
    });
    // If the child is gone already, its exit says so.
    child.send('start', () => {});
  }

  async #stop(): Promise<void> {
    const child = this.#current;
    if (!child) return;
    this.#current = undefined;
    const timer = setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
    child.kill('SIGTERM');
    await once(child, 'exit');
    clearTimeout(timer);
  }

  #fork(): ChildProcess {
    const loader = SERVER.endsWith('.ts') ? [] : ['--import', import.meta.resolve('tsx')];
    return fork(SERVER, [this.#project.configDir], {
      cwd: this.#project.root,
      env: this.#env,
      execArgv: [...process.execArgv, ...loader],
    });
  }
}

import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { projectRoot } from '../../test/helpers/machine.ts';

export const WORKERS = 2;
const PRELOAD = new URL('announce-workers.js', import.meta.url).href;
const KEPT_LINES = 10;

/** The built demo: a supervisor and its workers, on a free port. */
export class Instance {
  port = 0;
  /** The process ids of the workers that listen. */
  workers: number[] = [];
  /** How many workers have ended, for whatever reason. */
  deaths = 0;
  /** The exit code or the signal, once it has ended. */
  ending: number | string | undefined;
  readonly lastLines: string[] = [];
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #closed: Promise<unknown>;

  constructor(env: Record<string, string>) {
    this.#process = spawn(process.execPath, ['--import', PRELOAD, 'dist/index.js'], {
      cwd: projectRoot,
      env: { ...env, SERVER_HOST: '127.0.0.1', SERVER_PORT: '0', SERVER_WORKERS: `${WORKERS}` },
      // A process group of its own, so that `remove` reaches the workers too.
      detached: true,
    });
    for (const input of [this.#process.stdout, this.#process.stderr]) {
      createInterface({ input }).on('line', (line) => this.#read(line));
    }
    this.#closed = new Promise((resolve) => this.#process.on('close', resolve));
    this.#process.on('close', (code, signal) => {
      this.ending = code ?? signal ?? undefined;
    });
  }

  killWorker(): void {
    const [pid] = this.workers;
    if (pid === undefined) throw new Error('The instance has no worker left to kill.');
    process.kill(pid, 'SIGKILL');
  }

  terminate(): void {
    this.#process.kill('SIGTERM');
  }

  async remove(): Promise<void> {
    const { pid } = this.#process;
    if (pid !== undefined && this.ending === undefined) process.kill(-pid, 'SIGKILL');
    await this.#closed;
  }

  #read(line: string): void {
    if (line.startsWith('Listening on ')) {
      this.port = Number(line.split(':').at(-1));
    } else if (line.startsWith('Workers: ')) {
      const workers: number[] = JSON.parse(line.slice('Workers: '.length));
      if (workers.length < this.workers.length) this.deaths++;
      this.workers = workers;
    } else if (this.lastLines.push(line.slice(0, 300)) > KEPT_LINES) {
      this.lastLines.shift();
    }
  }
}

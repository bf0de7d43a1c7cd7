import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const SCRIPT = fileURLToPath(new URL('process.js', import.meta.url));
const KEPT_LINES = 10;

/** A process that enqueues and runs jobs, and what it has said. */
export class JobProcess {
  readonly acknowledged: string[] = [];
  readonly lastLines: string[] = [];
  hasSeenEmptyQueue = false;
  /** The exit code or the signal. */
  ending: number | string | undefined;
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #closed: Promise<unknown>;

  constructor(env: Record<string, string>) {
    this.#process = spawn(process.execPath, [SCRIPT], { env });
    this.#process.stdin.on('error', () => {});
    for (const input of [this.#process.stdout, this.#process.stderr]) {
      createInterface({ input }).on('line', (line) => this.#read(line));
    }
    this.#closed = new Promise((resolve) => {
      this.#process.on('close', (code, signal) => {
        this.ending = code ?? signal ?? undefined;
        resolve(undefined);
      });
    });
  }

  stopEnqueueing(): void {
    this.#process.stdin.end();
  }

  async end(signal: 'SIGTERM' | 'SIGKILL'): Promise<void> {
    this.#process.kill(signal);
    await this.#closed;
  }

  #read(line: string): void {
    if (line.startsWith('Acknowledged '))
      this.acknowledged.push(line.slice('Acknowledged '.length));
    else if (line === 'Empty') this.hasSeenEmptyQueue = true;
    else if (this.lastLines.push(line.slice(0, 300)) > KEPT_LINES) this.lastLines.shift();
  }
}

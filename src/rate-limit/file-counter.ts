import { hash, randomBytes } from 'node:crypto';
import { existsSync, promises as fs, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import type { LimitSettings } from '../config/sections/limit.ts';
import type { Counter, Tally } from './counter.ts';
import { MemoryCounter } from './memory-counter.ts';
import { TallyFile, WRITER_SIZE } from './tally-file.ts';

/** A digest of the limit and the client, then the Unix time after which the file is of no use. */
const OWN_FILE = /^[0-9a-f]{32}\.(\d+)\.limit$/;
const OPEN_FILES = 64;
const LONGEST_SWEEP_GAP_MS = 600_000;

interface Window {
  readonly file: TallyFile;
  resetAt: number | undefined;
}

/**
 * Counts in a folder that the processes of one host share. Time is cut into periods as long as the
 * window, so at most one window of a client opens in each, and its file is named for that period.
 * A new window is thus a new file, and no process ever has to reset a count.
 */
export class FileCounter implements Counter {
  readonly #folder: string;
  readonly #name: string;
  readonly #settings: LimitSettings;
  readonly #windowMs: number;
  readonly #writer = randomBytes(WRITER_SIZE);
  readonly #open: LRUCache<string, Window>;
  readonly #overflow: MemoryCounter;
  readonly #timer: NodeJS.Timeout;
  #created = { period: 0, files: 0 };
  #sweeping: Promise<void> | undefined;

  constructor(folder: string, name: string, settings: LimitSettings) {
    this.#folder = folder;
    this.#name = name;
    this.#settings = settings;
    this.#windowMs = settings.window * 1000;
    this.#open = new LRUCache({ max: OPEN_FILES, dispose: ({ file }) => file.close() });
    this.#overflow = new MemoryCounter(this.#windowMs, settings.max_clients);
    const gap = Math.min(this.#windowMs, LONGEST_SWEEP_GAP_MS);
    this.#timer = setInterval(() => this.#startSweep(), gap).unref();
    this.#startSweep();
  }

  count(client: string, now: number): Tally {
    const held = this.#open.get(client);
    const window = held && (held.resetAt ?? 0) > now ? held : this.#openWindow(client, now);
    if (!window) return this.#overflow.count(client, now);
    const count = window.file.append(now, this.#settings.requests);
    if (count === undefined) {
      this.#open.delete(client);
      return this.count(client, now);
    }
    window.resetAt ??= this.#endOf(window.file, this.#periodAt(now));
    return { count, resetAt: window.resetAt };
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#open.clear();
    await this.#sweeping;
  }

  /** Undefined for a new client once this period has its fill of files. */
  #openWindow(client: string, now: number): Window | undefined {
    const period = this.#periodAt(now);
    const { window } = this.#settings;
    const digest = hash('sha256', `${this.#name}\n${window}\n${client}`).slice(0, 32);
    const pathIn = (each: number) => join(this.#folder, `${digest}.${(each + 2) * window}.limit`);

    if (existsSync(pathIn(period - 1))) {
      const earlier = this.#hold(client, pathIn(period - 1));
      earlier.resetAt = this.#endOf(earlier.file, period - 1);
      if (earlier.resetAt > now) return earlier;
    }
    if (!existsSync(pathIn(period))) {
      if (this.#created.period !== period) this.#created = { period, files: 0 };
      if (this.#created.files >= this.#settings.max_clients) return undefined;
      mkdirSync(this.#folder, { recursive: true });
      this.#created.files++;
    }
    return this.#hold(client, pathIn(period));
  }

  #hold(client: string, path: string): Window {
    const window = { file: new TallyFile(path, this.#writer), resetAt: undefined };
    this.#open.set(client, window);
    return window;
  }

  /** A damaged file still gives every process the same end. */
  #endOf(file: TallyFile, period: number): number {
    const first = file.firstTime();
    const isSound = first !== undefined && this.#periodAt(first) === period;
    return (isSound ? first : period * this.#windowMs) + this.#windowMs;
  }

  #periodAt(time: number): number {
    return Math.floor(time / this.#windowMs);
  }

  #startSweep(): void {
    // A folder that cannot be swept is missing, or is reported by the next count.
    this.#sweeping ??= sweep(this.#folder)
      .catch(() => {})
      .finally(() => {
        this.#sweeping = undefined;
      });
  }
}

async function sweep(folder: string): Promise<void> {
  for await (const { name } of await fs.opendir(folder)) {
    const [, uselessAfter] = OWN_FILE.exec(name) ?? [];
    if (Number(uselessAfter) * 1000 < Date.now())
      await fs.unlink(join(folder, name)).catch(() => {});
  }
}

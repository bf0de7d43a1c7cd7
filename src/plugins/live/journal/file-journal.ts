import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import {
  type Content,
  decode,
  type Entry,
  encode,
  type Journal,
  newToken,
  type Receiver,
} from './journal.ts';

const ENTRIES_PER_FILE = 1000;
const FILE_NAME = /^(\d+)\.jsonl$/;
/** Enough to hold the token of a file's first entry. */
const OPENING_BYTES = 40;
const MOST_ATTEMPTS = 1000;

interface Place {
  readonly file: number;
  readonly opening: string;
  readonly offset: number;
  readonly number: number;
}

/**
 * A journal in files that are only appended to. A writer claims the next number, and the kernel
 * puts all appends in one order: the first line with a number has it, and a later one is written
 * again. So there is no lock for a killed process to leave behind. The calls are synchronous
 * because each takes less time than a trip to a thread.
 */
export class FileJournal implements Journal {
  readonly pollMs = 50;
  readonly #folder: string;
  readonly #keep: number;
  #receive: Receiver | undefined;
  #place: Place | undefined;

  constructor(folder: string, keep: number) {
    this.#folder = folder;
    this.#keep = keep;
  }

  start(receive: Receiver): void {
    this.#receive = receive;
  }

  append(content: Content): void {
    const token = newToken();
    this.read();
    if (!this.#place) mkdirSync(this.#folder, { recursive: true });
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const number = (this.#place?.number ?? 0) + 1;
      // The first line break ends what a full disk has left of another line.
      appendFileSync(this.#pathOf(fileOf(number)), `\n${encode(token, content, number)}\n`);
      if (this.#takeNew().some((entry) => entry.token === token)) {
        if (number % ENTRIES_PER_FILE === 0) this.#removeBefore(fileOf(number - this.#keep));
        return;
      }
    }
    throw new Error(`Other processes wrote to ${this.#folder} first, ${MOST_ATTEMPTS} times.`);
  }

  read(): void {
    this.#takeNew();
  }

  #takeNew(): Entry[] {
    const files = this.#files();
    let place = this.#place;
    if (place && !(files.includes(place.file) && this.#isIntact(place))) place = undefined;
    const continues = place !== undefined;
    const entries: Entry[] = [];
    for (const file of files)
      if (file >= (place?.file ?? 0)) place = this.#scan(file, place, entries);
    this.#place = place;
    this.#receive?.(entries, continues);
    return entries;
  }

  /** Adds a file's whole lines after `place` to `entries`, and gives the place after them. */
  #scan(file: number, place: Place | undefined, entries: Entry[]): Place | undefined {
    const known = file === place?.file ? place : undefined;
    const start = known?.offset ?? 0;
    const bytes = this.#bytes(file, start);
    const length = bytes.lastIndexOf('\n') + 1;
    let number = place?.number ?? 0;
    for (const line of bytes.toString('utf8', 0, length).split('\n')) {
      const entry = line === '' ? undefined : decode(line);
      if (!entry || entry.number <= number || fileOf(entry.number) !== file) continue;
      entries.push(entry);
      number = entry.number;
    }
    if (!known && number === (place?.number ?? 0)) return place;
    const opening = known?.opening ?? bytes.toString('latin1', 0, OPENING_BYTES);
    return { file, opening, offset: start + length, number };
  }

  /** The folder may have been emptied, and a file of the same name begun. */
  #isIntact({ file, opening }: Place): boolean {
    return this.#bytes(file, 0, OPENING_BYTES).toString('latin1') === opening;
  }

  #bytes(file: number, start: number, length?: number): Buffer {
    const descriptor = openSync(this.#pathOf(file), 'r');
    try {
      const bytes = Buffer.allocUnsafe(length ?? Math.max(0, fstatSync(descriptor).size - start));
      return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
    } finally {
      closeSync(descriptor);
    }
  }

  #files(): number[] {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : [];
    const digits = names.flatMap((name) => FILE_NAME.exec(name)?.[1] ?? []);
    return digits.map(Number).sort((a, b) => a - b);
  }

  #removeBefore(first: number): void {
    for (const file of this.#files()) if (file < first) rmSync(this.#pathOf(file), { force: true });
  }

  #pathOf(file: number): string {
    return join(this.#folder, `${file}.jsonl`);
  }
}

function fileOf(number: number): number {
  return Math.floor(number / ENTRIES_PER_FILE);
}

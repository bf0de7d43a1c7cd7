import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';

const VERSION = 1;
/** One request: the version (1 byte), the time in milliseconds (6), and who wrote it (9). */
const RECORD_SIZE = 16;
export const WRITER_SIZE = 9;

/**
 * The requests of one client in one window, one record each. The kernel puts appends in one order
 * for all processes, so a record's place is its number. There is no lock for a killed process to
 * leave behind. The calls are synchronous because each takes less time than a trip to a thread.
 */
export class TallyFile {
  readonly #descriptor: number;
  readonly #record = Buffer.alloc(RECORD_SIZE, VERSION);

  constructor(path: string, writer: Buffer) {
    this.#descriptor = openSync(path, 'a+');
    writer.copy(this.#record, RECORD_SIZE - WRITER_SIZE);
  }

  /** The time of the first record; undefined if there is none, or it is foreign. */
  firstTime(): number | undefined {
    const first = this.#read(0, RECORD_SIZE);
    return first.length === RECORD_SIZE && first[0] === VERSION
      ? first.readUIntBE(1, 6)
      : undefined;
  }

  /**
   * Gives the number of this request. One past `limit` is not recorded, so a flood cannot grow the
   * file. Undefined if the file has been deleted.
   */
  append(now: number, limit: number): number | undefined {
    const { size, nlink } = fstatSync(this.#descriptor);
    if (nlink === 0) return undefined;
    if (size >= Math.max(1, limit) * RECORD_SIZE) return limit + 1;
    this.#record.writeUIntBE(now, 1, 6);
    writeSync(this.#descriptor, this.#record);
    // Other processes may have appended since `size` was read.
    for (let length = RECORD_SIZE * 8; ; length *= 8) {
      const tail = this.#read(size, length);
      const offset = tail.indexOf(this.#record);
      if (offset >= 0) return Math.floor((size + offset) / RECORD_SIZE) + 1;
      if (tail.length < length) throw new Error('a record was not written whole');
    }
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(this.#descriptor, bytes, 0, length, position));
  }
}

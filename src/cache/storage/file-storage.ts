import { randomBytes } from 'node:crypto';
import { constants, promises as fs } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../support/errors/neuron-error.ts';
import { contentFor, digestOf, seal, unseal } from './envelope.ts';
import { type Occupant, SizeLimit } from './size-limit.ts';
import { type CacheStorage, checkWrite, type StoredItem } from './storage.ts';

const OWN_FILE = /^[0-9a-f]{64}\.(?:cache|[0-9a-f]{16}\.tmp)$/;
const BLOCK_SIZE = 4096;
/** A temporary file of this age was left by a process that died. */
const ABANDONED_MS = 60_000;

/** One file for each key, in a folder that several processes may share. */
export class FileStorage implements CacheStorage {
  readonly #folder: string;
  readonly #limit: SizeLimit;

  constructor(folder: string, maxSize: number) {
    this.#folder = folder;
    this.#limit = new SizeLimit(maxSize, {
      survey: () => this.#survey(),
      remove: (name) => this.#remove(name),
    });
  }

  async read(key: string): Promise<Buffer | undefined> {
    return contentFor(key, await this.#read(nameOf(key)));
  }

  async write(key: string, content: Buffer, ttl: number): Promise<void> {
    checkWrite(content, ttl);
    const bytes = seal(key, content, ttl);
    if (!(await this.#limit.admit(onDisk(bytes.length)))) return;
    const temporary = join(this.#folder, `${digestOf(key)}.${randomBytes(8).toString('hex')}.tmp`);
    try {
      await this.#create(temporary, bytes);
      // The time of change holds the expiry, so that a collection need not open the files.
      await fs.utimes(temporary, new Date(), new Date(Date.now() + ttl * 1000));
      await fs.rename(temporary, join(this.#folder, nameOf(key)));
    } catch (error) {
      await fs.unlink(temporary).catch(() => {});
      // Another process may clear the folder at any moment.
      ignoreMissing(error);
    }
  }

  async exists(key: string): Promise<boolean> {
    return (await this.read(key)) !== undefined;
  }

  async isExpired(key: string): Promise<boolean> {
    return !(await this.exists(key));
  }

  /** Rejects in a read-only folder, even when there is nothing to delete. */
  async delete(key: string): Promise<boolean> {
    await fs.access(this.#folder, constants.W_OK).catch(ignoreMissing);
    return this.#remove(nameOf(key));
  }

  async clear(): Promise<void> {
    for (const name of await this.#names()) await this.#remove(name);
  }

  async gc(): Promise<number> {
    let count = 0;
    for (const { name, expired } of await this.#survey()) {
      if (expired && (await this.#remove(name)) && name.endsWith('.cache')) count++;
    }
    return count;
  }

  async *list(): AsyncIterable<StoredItem> {
    for (const name of await this.#names()) {
      const bytes = await this.#read(name);
      const item = bytes && unseal(bytes);
      if (item && name === nameOf(item.key)) yield item;
    }
  }

  async #create(path: string, bytes: Buffer): Promise<void> {
    try {
      await fs.writeFile(path, bytes);
    } catch (error) {
      ignoreMissing(error);
      await fs.mkdir(this.#folder, { recursive: true });
      await fs.writeFile(path, bytes);
    }
  }

  #read(name: string): Promise<Buffer | undefined> {
    return fs.readFile(join(this.#folder, name)).catch(ignoreMissing);
  }

  async #remove(name: string): Promise<boolean> {
    const removal = fs.unlink(join(this.#folder, name)).then(() => true);
    return (await removal.catch(ignoreMissing)) ?? false;
  }

  async #names(): Promise<string[]> {
    const names = (await fs.readdir(this.#folder).catch(ignoreMissing)) ?? [];
    return names.filter((name) => OWN_FILE.test(name));
  }

  async #survey(): Promise<Occupant[]> {
    const occupants: Occupant[] = [];
    for (const name of await this.#names()) {
      const file = await fs.stat(join(this.#folder, name)).catch(ignoreMissing);
      if (!file?.isFile()) continue;
      const expiresAt = name.endsWith('.tmp') ? file.ctimeMs + ABANDONED_MS : file.mtimeMs;
      const expired = expiresAt <= Date.now();
      occupants.push({ name, size: onDisk(file.size), writtenAt: file.ctimeMs, expired });
    }
    return occupants;
  }
}

function nameOf(key: string): string {
  return `${digestOf(key)}.cache`;
}

function onDisk(size: number): number {
  return Math.ceil(size / BLOCK_SIZE) * BLOCK_SIZE;
}

/** A folder where a file should be is foreign, and as good as missing. */
function ignoreMissing(error: unknown): undefined {
  if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'EISDIR') throw error;
}

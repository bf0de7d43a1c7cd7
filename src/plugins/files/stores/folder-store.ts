import { createHash, randomUUID } from 'node:crypto';
import type { BigIntStats } from 'node:fs';
import { mkdir, open, opendir, rename, rm, stat, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { codeOf, messageOf } from 'neuron-mvc/plugin';
import { PARTIAL } from '../paths.ts';
import {
  type Listed,
  noSuchFile,
  type ReadOptions,
  type Stat,
  type Store,
  storeFailure,
} from './store.ts';

const MAX_NAME_BYTES = 255;
/** What some file system forbids or reads in its own way, and the escape itself. */
const UNSAFE = /[%\\:*?"<>|]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./gi;
const ABSENT: readonly unknown[] = ['ENOENT', 'ENOTDIR', 'EISDIR'];

export class FolderStore implements Store {
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
  }

  async write(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    const partial = this.#locate(`${PARTIAL}/${randomUUID()}`);
    const final = this.#locate(path);
    const onDisk = <T>(step: Promise<T>): Promise<T> => step.catch(failed('written', path));
    await onDisk(mkdir(dirname(partial), { recursive: true }));
    const handle = await onDisk(open(partial, 'wx'));
    try {
      for await (const chunk of chunks) await onDisk(handle.appendFile(chunk));
      // Or a power cut could leave the new name on an empty file.
      await onDisk(handle.sync());
      await onDisk(handle.close());
      await onDisk(mkdir(dirname(final), { recursive: true }));
      await onDisk(rename(partial, final));
    } catch (error) {
      await handle.close().catch(() => {});
      await rm(partial, { force: true });
      throw error;
    }
  }

  async read(path: string, { etag, range }: ReadOptions = {}): Promise<Readable> {
    const handle = await open(this.#locate(path)).catch(unlessAbsent('read', path));
    if (!handle) throw noSuchFile();
    try {
      const file = describe(await handle.stat({ bigint: true }));
      if (!file) throw noSuchFile();
      if (etag && etag !== file.etag) throw storeFailure(`${path} was replaced as it was opened.`);
      return handle.createReadStream(range);
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  stat(path: string): Promise<Stat | undefined> {
    return stat(this.#locate(path), { bigint: true }).then(describe, unlessAbsent('read', path));
  }

  async remove(path: string): Promise<void> {
    await unlink(this.#locate(path)).catch(unlessAbsent('deleted', path));
  }

  async *list(folder: string): AsyncGenerator<Listed> {
    const entries = await opendir(this.#locate(folder)).catch(unlessAbsent('read', folder));
    for await (const { name } of entries ?? []) {
      const path = `${folder}/${name}`;
      const found = await stat(this.#locate(path)).catch(unlessAbsent('read', path));
      if (found?.isFile()) yield { path, modifiedAt: Math.floor(found.mtimeMs) };
    }
  }

  #locate(path: string): string {
    return join(this.#root, ...path.split('/').map(nameOnDisk));
  }
}

function nameOnDisk(part: string): string {
  const name = part.replace(UNSAFE, (character) => `%${character.charCodeAt(0).toString(16)}`);
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  return `%%${createHash('sha256').update(part).digest('hex')}`;
}

/** The inode tells apart two writes within one tick of the clock. */
function describe(stats: BigIntStats): Stat | undefined {
  const etag = [stats.size, stats.mtimeNs, stats.ino].map((each) => each.toString(36)).join('-');
  return stats.isFile() ? { size: Number(stats.size), etag: `"${etag}"` } : undefined;
}

function failed(action: string, path: string): (error: unknown) => never {
  return (error) => {
    const isClash = ['EEXIST', 'ENOTDIR', 'EISDIR'].includes(String(codeOf(error)));
    const hint = isClash ? ' On a disk, one name cannot be both a file and a folder.' : '';
    throw storeFailure(`${path} could not be ${action}: ${messageOf(error)}.${hint}`, error);
  };
}

function unlessAbsent(action: string, path: string): (error: unknown) => undefined {
  return (error) => (ABSENT.includes(codeOf(error)) ? undefined : failed(action, path)(error));
}

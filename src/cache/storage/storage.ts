import { NeuronError } from '../../support/errors/neuron-error.ts';

/**
 * Where the cache keeps its bytes. Implement it to use a store of your own, and pass it to `boot`.
 * A method that rejects takes the storage out of use until it works again; requests go on.
 */
export interface CacheStorage {
  /** The content, unless it is missing, expired or damaged. */
  read(key: string): Promise<Buffer | undefined>;
  /** Keeps `content` for `ttl` seconds. A reader gets the old content or the new, never a part. */
  write(key: string, content: Buffer, ttl: number): Promise<void>;
  /** Whether `read` would give content. */
  exists(key: string): Promise<boolean>;
  /** Gives whether there was something to delete. */
  delete(key: string): Promise<boolean>;
  /** Deletes all that this storage wrote, and nothing else. */
  clear(): Promise<void>;
  /** True for a key whose time is over, and for a missing one. */
  isExpired(key: string): Promise<boolean>;
  /** Deletes what has expired, and gives the count. */
  gc(): Promise<number>;
  /** All that it holds. Without this, clearing the views or the pages clears both. */
  list?(): AsyncIterable<StoredItem>;
}

export interface StoredItem {
  readonly key: string;
  readonly content: Buffer;
  readonly expired: boolean;
}

/** So that the built-in storages all refuse the same mistakes. */
export function checkWrite(content: Buffer, ttl: number): void {
  if (content instanceof Uint8Array && Number.isFinite(ttl)) return;
  const message = 'A storage takes bytes and seconds: write(key, Buffer.from(text), 60).';
  throw new NeuronError('E_INVALID_ARGUMENT', message);
}

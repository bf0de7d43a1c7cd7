import { isPlainObject } from '../support/objects.ts';
import { digestOf } from './storage/envelope.ts';

const FORMAT = 'neuron-entry 1 ';

/** The type of the page cache's entries. A view's type is its format. */
export const PAGE = 'page';

export interface CacheEntry {
  readonly body: Buffer;
  readonly type: string;
  readonly createdAt: number;
  /** After this time the entry is stale, and after `expiresAt` it is gone. */
  readonly freshUntil: number;
  readonly expiresAt: number;
  /** The version that each of its tags had before the entry was made. */
  readonly versions: readonly TagVersion[];
  /** JSON data of the owner's choice. */
  readonly meta: Readonly<Record<string, unknown>>;
}

export type TagVersion = readonly [tag: string, version: string];

/** `view` stands for every format. */
export function isOfType(entry: CacheEntry, type: string): boolean {
  return type === entry.type || (type === 'view' && entry.type !== PAGE);
}

/** What a storage is given as the key: short, and free of whatever a URL or a header held. */
export function storageKeyOf(key: string): string {
  return `entry.${digestOf(key)}`;
}

/** One line of JSON, then the body. */
export function encodeEntry({ body, ...head }: CacheEntry): Buffer {
  const line = `${FORMAT}${JSON.stringify(head)}\n`;
  // A buffer from Node's pool would keep 8 kB alive for as long as the entry.
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(line) + body.length);
  body.copy(bytes, bytes.write(line));
  return bytes;
}

/** Undefined for anything but an entry of this version. */
export function decodeEntry(bytes: Buffer): CacheEntry | undefined {
  if (bytes.toString('latin1', 0, FORMAT.length) !== FORMAT) return undefined;
  const lineEnd = bytes.indexOf('\n');
  try {
    const head = JSON.parse(bytes.toString('utf8', FORMAT.length, lineEnd)) as CacheEntry;
    const isWhole = Array.isArray(head.versions) && isPlainObject(head.meta);
    return isWhole ? { ...head, body: bytes.subarray(lineEnd + 1) } : undefined;
  } catch {
    return undefined;
  }
}

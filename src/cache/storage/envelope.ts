import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';

const FORMAT = 'neuron-cache 1';
const HEAD = new RegExp(`^${FORMAT} (\\d+) (\\d+) (\\d+)\n`);

/** Enough of an envelope to hold its first line. */
export const HEAD_LENGTH = 80;

export interface Envelope {
  readonly key: string;
  readonly content: Buffer;
  readonly expired: boolean;
}

/** A name that is safe in any file system and in Redis, whatever the key holds. */
export function digestOf(key: string): string {
  return createHash('sha256').update(key).digest('hex');
}

/** What lies in a file or a Redis value: a line of times and checksum, the key, the content. */
export function seal(key: string, content: Buffer, ttl: number): Buffer {
  const now = Date.now();
  const keyLine = `${JSON.stringify(key)}\n`;
  const checksum = crc32(content, crc32(keyLine));
  const head = `${FORMAT} ${now} ${now + Math.ceil(ttl * 1000)} ${checksum}\n`;
  return Buffer.concat([Buffer.from(head + keyLine), content]);
}

/** Undefined for bytes that are torn, foreign, or of another version. */
export function unseal(bytes: Buffer): Envelope | undefined {
  const [head, , expiresAt, checksum] = HEAD.exec(bytes.toString('latin1', 0, HEAD_LENGTH)) ?? [];
  if (!head) return undefined;
  const rest = bytes.subarray(head.length);
  const keyEnd = rest.indexOf('\n');
  if (keyEnd < 0 || crc32(rest) !== Number(checksum)) return undefined;
  return {
    key: JSON.parse(rest.toString('utf8', 0, keyEnd)) as string,
    content: rest.subarray(keyEnd + 1),
    expired: Number(expiresAt) <= Date.now(),
  };
}

/** The content of an envelope that is whole, alive and made for `key`. */
export function contentFor(key: string, bytes: Buffer | null | undefined): Buffer | undefined {
  const envelope = bytes ? unseal(bytes) : undefined;
  return envelope?.key === key && !envelope.expired ? envelope.content : undefined;
}

export function sealedAt(head: string): number {
  return Number(HEAD.exec(head)?.[1] ?? 0);
}

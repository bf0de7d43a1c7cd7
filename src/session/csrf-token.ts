import { randomBytes, timingSafeEqual } from 'node:crypto';

const BYTES = 24;

export function newToken(): string {
  return randomBytes(BYTES).toString('base64url');
}

/** Looks different on each page, so that the size of a compressed page cannot give it away. */
export function maskToken(token: string): string {
  const pad = randomBytes(BYTES);
  return Buffer.concat([pad, xor(pad, Buffer.from(token, 'base64url'))]).toString('base64url');
}

export function matchesToken(masked: unknown, token: string): boolean {
  const bytes = typeof masked === 'string' ? Buffer.from(masked, 'base64url') : undefined;
  if (bytes?.length !== 2 * BYTES) return false;
  const given = xor(bytes.subarray(0, BYTES), bytes.subarray(BYTES));
  return timingSafeEqual(given, Buffer.from(token, 'base64url'));
}

function xor(left: Uint8Array, right: Uint8Array): Uint8Array {
  return left.map((byte, index) => byte ^ (right[index] ?? 0));
}

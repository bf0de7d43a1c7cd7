import { parseBoolean } from '../../support/text/scalars.ts';

// What the drivers give, as a model shows it. Each gives `undefined` for what it would misread.

export function decodeInteger(stored: unknown): number | undefined {
  const number = Number(stored instanceof Uint8Array ? bitsOf(stored) : stored);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : undefined;
}

export function decodeBigint(stored: unknown): bigint | undefined {
  if (stored instanceof Uint8Array) return bitsOf(stored);
  // A sum may come with a fraction of zeros.
  const digits = /^(-?\d+)(?:\.0*)?$/.exec(String(stored))?.[1];
  const isRounded = typeof stored === 'number' && !Number.isSafeInteger(stored);
  return digits === undefined || isRounded ? undefined : BigInt(digits);
}

export function decodeFloat(stored: unknown): number | undefined {
  const number = Number(stored);
  return Number.isNaN(number) && String(stored) !== 'NaN' ? undefined : number;
}

const LETTERS: Readonly<Record<string, boolean>> = { t: true, y: true, f: false, n: false };

export function decodeBoolean(stored: unknown): boolean | undefined {
  if (stored instanceof Uint8Array) return bitsOf(stored) !== 0n;
  if (typeof stored !== 'string') return Boolean(stored);
  return /^[tyfn]$/i.test(stored) ? LETTERS[stored.toLowerCase()] : parseBoolean(stored);
}

/** A copy, so that a change in place can be told from the stored value. */
export function decodeBinary(stored: unknown): Buffer | undefined {
  const isBytes = stored instanceof Uint8Array || typeof stored === 'string';
  return isBytes ? Buffer.from(stored as Uint8Array) : undefined;
}

export function decodeJson(stored: unknown): unknown {
  try {
    return typeof stored === 'string' ? JSON.parse(stored) : stored;
  } catch {
    return undefined;
  }
}

/** MySQL gives a `bit` column as bytes. */
function bitsOf(bytes: Uint8Array): bigint {
  return bytes.reduce((total, byte) => total * 256n + BigInt(byte), 0n);
}

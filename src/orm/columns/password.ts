import { randomBytes, type ScryptOptions, scrypt, scryptSync, timingSafeEqual } from 'node:crypto';
import { isDto } from '../../dto/description.ts';
import { UNMASKED } from '../../dto/instances/instance.ts';
import { InvalidValue } from '../errors.ts';

// One of OWASP's equal scrypt settings, chosen for its 16 MB. A hash is a PHC string, which names
// its own cost, so that the cost can rise and old hashes still verify.
const COST = { N: 2 ** 14, r: 8, p: 5 };
const PREFIX = `$scrypt$ln=${Math.log2(COST.N)},r=${COST.r},p=${COST.p}$`;
const HASH =
  /^\$scrypt\$ln=([1-9]\d?),r=([1-9]\d{0,2}),p=([1-9]\d{0,2})\$([A-Za-z\d+/]{2,86})\$([A-Za-z\d+/]{22,86})$/;
const OWN_ENDING = /\$[^$]{22}\$[^$]{43}$/;
const KEY_BYTES = 32;
/** Of N × r × p: twice OWASP's dearest setting, and at most 256 MB. */
const MOST_WORK = 2 ** 21;

export function isPasswordHash(value: unknown): value is string {
  return typeof value === 'string' && HASH.test(value);
}

/** A password that has been set. Its text can only come out as a hash. */
export class NewPassword {
  readonly #salt = randomBytes(16);
  readonly #text: string;
  #hash: string | undefined;

  constructor(text: string) {
    this.#text = text.normalize('NFKC');
  }

  async hash(): Promise<string> {
    this.#hash ??= this.#format(await derive(this.#text, this.#salt, COST));
    return this.#hash;
  }

  /** Blocks, so it serves only code that reads the property before the model is saved. */
  hashNow(): string {
    this.#hash ??= this.#format(scryptSync(this.#text, this.#salt, KEY_BYTES, COST));
    return this.#hash;
  }

  #format(key: Buffer): string {
    const base64 = (bytes: Buffer): string => bytes.toString('base64').replace(/=+$/, '');
    return `${PREFIX}${base64(this.#salt)}$${base64(key)}`;
  }
}

/** What a password column holds once `value` is assigned to it. */
export function toPassword(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  const cost = parseHash(value)?.cost;
  if (!cost) return new NewPassword(value);
  // Hashed again, it would become the password.
  if (cost.N * cost.r * cost.p <= MOST_WORK) return value;
  throw new InvalidValue(
    `A scrypt hash is too costly to check when N × r × p is over ${MOST_WORK}.`,
  );
}

/**
 * What to assign for a value that came among others in `input`, and so perhaps from a visitor.
 * Only a hash as this file writes it stays one. From a DTO none does: that is what somebody typed.
 */
export function massAssigned(value: unknown, input: object, current?: unknown): unknown {
  if (!isPasswordHash(value)) return value;
  const isOurs = value === current || (value.startsWith(PREFIX) && OWN_ENDING.test(value));
  return isOurs && !isDto(input) && !(UNMASKED in input) ? value : new NewPassword(value);
}

export async function matchesHash(text: unknown, hash: unknown): Promise<boolean> {
  const parsed = parseHash(String(hash));
  if (typeof text !== 'string' || !parsed) return false;
  const { cost, salt, key } = parsed;
  const options = { ...cost, maxmem: 2 ** 29 };
  return timingSafeEqual(await derive(text.normalize('NFKC'), salt, options, key.length), key);
}

function parseHash(text: string) {
  const [, ln, r, p, salt = '', key] = HASH.exec(text) ?? [];
  if (key === undefined) return undefined;
  const cost = { N: 2 ** Number(ln), r: Number(r), p: Number(p) };
  return { cost, salt: Buffer.from(salt, 'base64'), key: Buffer.from(key, 'base64') };
}

function derive(
  text: string,
  salt: Buffer,
  cost: ScryptOptions,
  bytes = KEY_BYTES,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(text, salt, bytes, cost, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

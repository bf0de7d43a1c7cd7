import { randomBytes, type ScryptOptions, scrypt, scryptSync, timingSafeEqual } from 'node:crypto';

// One of OWASP's equal scrypt settings, chosen for its 16 MB. A hash is a PHC string, which names
// its own cost, so that the cost can rise and old hashes still verify.
const COST = { N: 2 ** 14, r: 8, p: 5 };
const PREFIX = `$scrypt$ln=${Math.log2(COST.N)},r=${COST.r},p=${COST.p}$`;
const HASH = /^\$scrypt\$ln=(\d\d),r=(\d\d?),p=(\d\d?)\$([A-Za-z\d+/]{22})\$([A-Za-z\d+/]{43})$/;
const KEY_BYTES = 32;

/** Only at today's cost: a visitor could otherwise submit a "hash" that takes minutes to check. */
export function isPasswordHash(value: unknown): value is string {
  return typeof value === 'string' && value.startsWith(PREFIX) && HASH.test(value);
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
  return typeof value === 'string' && !isPasswordHash(value) ? new NewPassword(value) : value;
}

export async function matchesHash(text: unknown, hash: unknown): Promise<boolean> {
  const [, ln, r, p, salt = '', key] = HASH.exec(String(hash)) ?? [];
  if (typeof text !== 'string' || key === undefined) return false;
  const cost = { N: 2 ** Number(ln), r: Number(r), p: Number(p), maxmem: 2 ** 28 };
  const derived = await derive(text.normalize('NFKC'), Buffer.from(salt, 'base64'), cost);
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}

function derive(text: string, salt: Buffer, cost: ScryptOptions): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(text, salt, KEY_BYTES, cost, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

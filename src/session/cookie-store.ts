import { hkdfSync, randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';
import type { SessionSettings } from '../config/sections/session.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { SessionStore, StoredText } from './store.ts';

const FORMAT = 'v1.';
const NONCE_BYTES = 24;
/** Browsers silently drop a cookie whose name and value are longer. */
const MAX_COOKIE_BYTES = 4096;

type Ciphers = typeof import('@noble/ciphers/chacha.js');

export interface SecretSource {
  /** Undefined while there is none. */
  find(): string | undefined;
  obtain(): string;
}

/** Keeps the session in the cookie itself, under XChaCha20-Poly1305. */
export class CookieStore implements SessionStore {
  readonly #settings: SessionSettings;
  readonly #secret: SecretSource;
  readonly #keys = new Map<string, Uint8Array>();
  #ciphers: Ciphers | undefined;

  constructor(settings: SessionSettings, secret: SecretSource) {
    this.#settings = settings;
    this.#secret = secret;
  }

  read(cookie: string): StoredText | undefined {
    if (!cookie.startsWith(FORMAT) || cookie.length > MAX_COOKIE_BYTES) return undefined;
    const sealed = Buffer.from(cookie.slice(FORMAT.length), 'base64url');
    const current = this.#secret.find();
    for (const secret of [current, ...this.#settings.previous_secrets]) {
      const text = secret && this.#open(sealed, secret);
      if (text) return { text, outdated: secret !== current };
    }
    return undefined;
  }

  write(text: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const sealed = this.#cipher(this.#secret.obtain(), nonce).encrypt(Buffer.from(text));
    const cookie = FORMAT + Buffer.concat([nonce, sealed]).toString('base64url');
    const size = this.#settings.cookie_name.length + cookie.length;
    if (size <= MAX_COOKIE_BYTES) return cookie;
    const message = `The session needs a cookie of ${size} bytes, and browsers keep ${MAX_COOKIE_BYTES}. Keep less in it, such as ids in place of records, or set session.storage to redis.`;
    throw new NeuronError('E_SESSION_TOO_LARGE', message);
  }

  /** Only the browser holds it. */
  remove(): void {}

  #open(sealed: Buffer, secret: string): string | undefined {
    if (sealed.length <= NONCE_BYTES) return undefined;
    const cipher = this.#cipher(secret, sealed.subarray(0, NONCE_BYTES));
    try {
      return Buffer.from(cipher.decrypt(sealed.subarray(NONCE_BYTES))).toString();
    } catch {
      return undefined;
    }
  }

  /** The cookie's name is authenticated too, so that one cookie cannot pose as another. */
  #cipher(secret: string, nonce: Uint8Array): ReturnType<Ciphers['xchacha20poly1305']> {
    this.#ciphers ??= createRequire(import.meta.url)('@noble/ciphers/chacha.js') as Ciphers;
    const key =
      this.#keys.get(secret) ??
      new Uint8Array(hkdfSync('sha256', secret, '', 'neuron-mvc session cookie v1', 32));
    this.#keys.set(secret, key);
    return this.#ciphers.xchacha20poly1305(key, nonce, Buffer.from(this.#settings.cookie_name));
  }
}

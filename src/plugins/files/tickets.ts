import type { PluginHost } from 'neuron-mvc/plugin';

type Cipher = ReturnType<PluginHost['cipher']>;

const VERSION = 1;

/** Values that a visitor carries for a while, and can neither read nor change. */
export class Tickets<Value> {
  readonly #cipher: Cipher;

  constructor(cipher: Cipher) {
    this.#cipher = cipher;
  }

  issue(value: Value, seconds: number): string {
    const ticket = { v: VERSION, expiresAt: Date.now() + seconds * 1000, value };
    return this.#cipher.seal(Buffer.from(JSON.stringify(ticket)));
  }

  /** Undefined once it has expired, and for anything that was not issued. */
  redeem(token: unknown): Value | undefined {
    const bytes = typeof token === 'string' ? this.#cipher.open(token) : undefined;
    const ticket = bytes && JSON.parse(bytes.toString());
    return ticket?.v === VERSION && Date.now() < ticket.expiresAt ? ticket.value : undefined;
  }
}

import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { secretSourceOf } from '../../session/open-sessions.ts';
import type { Groundwork } from '../wiring.ts';

export interface Cipher {
  seal(bytes: Uint8Array): string;
  /** Undefined for text that was changed, or sealed under a secret that is no longer listed. */
  open(sealed: string): Buffer | undefined;
}

const FORMAT = 'v1.';
const ALGORITHM = 'aes-256-gcm';
const SALT_BYTES = 32;
const TAG_BYTES = 16;
const KEY_BYTES = 32;
const NONCE_BYTES = 12;

/** Writes `v1.` and, in Base64url, a salt, the tag and the encrypted bytes. */
export function createCipher(
  { app, settings, basePath, offline }: Groundwork,
  purpose: string,
): Cipher {
  const session = settings.section('session');
  const source = secretSourceOf(session, { basePath, log: app.log, offline });

  // A key for each message, so that no count of messages can repeat a nonce.
  const keyAndNonce = (secret: string, salt: Buffer): [Buffer, Buffer] => {
    const info = `neuron-mvc cipher v1 ${purpose}`;
    const derived = Buffer.from(hkdfSync('sha256', secret, salt, info, KEY_BYTES + NONCE_BYTES));
    return [derived.subarray(0, KEY_BYTES), derived.subarray(KEY_BYTES)];
  };
  const openWith = (secret: string, sealed: Buffer): Buffer | undefined => {
    const keys = keyAndNonce(secret, sealed.subarray(0, SALT_BYTES));
    const decipher = createDecipheriv(ALGORITHM, ...keys, { authTagLength: TAG_BYTES });
    try {
      decipher.setAuthTag(sealed.subarray(SALT_BYTES, SALT_BYTES + TAG_BYTES));
      const bytes = decipher.update(sealed.subarray(SALT_BYTES + TAG_BYTES));
      return Buffer.concat([bytes, decipher.final()]);
    } catch {
      return undefined;
    }
  };

  return {
    seal(bytes) {
      const salt = randomBytes(SALT_BYTES);
      const cipher = createCipheriv(ALGORITHM, ...keyAndNonce(source.obtain(), salt));
      const encrypted = [cipher.update(bytes), cipher.final()];
      return (
        FORMAT + Buffer.concat([salt, cipher.getAuthTag(), ...encrypted]).toString('base64url')
      );
    },
    open(text) {
      if (!text.startsWith(FORMAT)) return undefined;
      const sealed = Buffer.from(text.slice(FORMAT.length), 'base64url');
      for (const secret of [source.find(), ...session.previous_secrets]) {
        const bytes = secret && openWith(secret, sealed);
        if (bytes) return bytes;
      }
      return undefined;
    },
  };
}

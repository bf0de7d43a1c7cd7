import { createSecretKey, type KeyObject } from 'node:crypto';
import { errors, jwtVerify, SignJWT } from 'jose';
import { User } from '../models/user.ts';

const ALGORITHM = 'HS256';

/** Signed tokens that name a user by id, so that they outlast a change of name or address. */
export class Tokens {
  readonly #key: KeyObject;
  readonly #days: number;

  constructor(secret: string, days: number) {
    this.#key = createSecretKey(secret, 'utf8');
    this.#days = days;
  }

  issue(user: User): Promise<string> {
    return new SignJWT()
      .setProtectedHeader({ alg: ALGORITHM })
      .setSubject(String(user.id))
      .setIssuedAt()
      .setExpirationTime(`${this.#days} days`)
      .sign(this.#key);
  }

  /** Null for a token that is forged or has expired, or whose user is gone. */
  async ownerOf(token: string): Promise<User | null> {
    try {
      const { payload } = await jwtVerify(token, this.#key, { algorithms: [ALGORITHM] });
      return payload.sub ? await User.find(payload.sub) : null;
    } catch (error) {
      if (error instanceof errors.JOSEError) return null;
      throw error;
    }
  }
}

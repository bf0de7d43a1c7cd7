import { errors, jwtVerify, SignJWT } from 'jose';
import { Secret } from '../models/secret.ts';
import { User } from '../models/user.ts';

const ALGORITHM = 'HS256';

/** Signed tokens that name a user by id, so that they outlast a change of name or address. */
export class Tokens {
  readonly #days: number;
  #secret: string | null | undefined;

  constructor(days: number, secret?: string | null) {
    this.#days = days;
    this.#secret = secret;
  }

  async issue(user: User): Promise<string> {
    return new SignJWT()
      .setProtectedHeader({ alg: ALGORITHM })
      .setSubject(String(user.id))
      .setIssuedAt()
      .setExpirationTime(`${this.#days} days`)
      .sign(await this.#key());
  }

  /** Null for a token that is forged or has expired, or whose user is gone. */
  async ownerOf(token: string): Promise<User | null> {
    try {
      const { payload } = await jwtVerify(token, await this.#key(), { algorithms: [ALGORITHM] });
      return payload.sub ? await User.find(payload.sub) : null;
    } catch (error) {
      if (error instanceof errors.JOSEError) return null;
      throw error;
    }
  }

  async #key(): Promise<Uint8Array> {
    this.#secret ??= await Secret.named('tokens');
    return Buffer.from(this.#secret);
  }
}

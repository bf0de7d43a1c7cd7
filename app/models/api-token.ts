import { createHash, randomBytes } from 'node:crypto';
import { belongsTo, column, model } from 'neuron-mvc';
import { User } from './user.ts';

const LIFETIME_MS = 30 * 24 * 60 * 60 * 1000;

/** Only a token's digest is stored, so a copy of the database lets nobody in. */
export class ApiToken extends model('api_tokens', {
  id: column.id(),
  digest: column.string(64).unique(),
  userId: column.integer().references(() => User),
  expiresAt: column.datetime(),
}) {
  static relations = { user: belongsTo(() => User) };

  static async issue(user: User): Promise<{ token: string; expiresAt: Date }> {
    const token = randomBytes(32).toString('base64url');
    const expiresAt = new Date(Date.now() + LIFETIME_MS);
    await ApiToken.create({ digest: digestOf(token), userId: user.id, expiresAt });
    return { token, expiresAt };
  }

  static async ownerOf(token: string): Promise<User | undefined> {
    const found = await ApiToken.with('user')
      .where('digest', digestOf(token))
      .where('expiresAt', '>', new Date())
      .first();
    return found?.user;
  }
}

function digestOf(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

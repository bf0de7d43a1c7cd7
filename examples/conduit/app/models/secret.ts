import { randomBytes } from 'node:crypto';
import { column, model } from 'neuron-mvc';

/** Kept in the database, so that every instance and every restart has the same value. */
export class Secret extends model('secrets', {
  id: column.id(),
  name: column.string().unique(),
  value: column.string().hidden(),
}) {
  /** Generates it on first use. */
  static async named(name: string): Promise<string> {
    const fresh = randomBytes(32).toString('base64url');
    const secret = await Secret.firstOrCreate({ name }, { value: fresh });
    return secret.value;
  }
}

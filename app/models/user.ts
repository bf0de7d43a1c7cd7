import { column, model, timestamps } from 'neuron-mvc';

export class User extends model('users', {
  id: column.id(),
  name: column.string(60).unique(),
  email: column.string().unique().hidden(),
  password: column.password(),
  ...timestamps(),
}) {
  /** The user with these credentials, or null. */
  static async authenticate(email: string, password: string): Promise<User | null> {
    const user = await User.where('email', email).first();
    // An unknown address costs a hash too, so that the time of the answer does not give it away.
    const matches = await (user ?? nobody).verifyPassword(password);
    return matches ? user : null;
  }
}

const nobody = new User({ password: crypto.randomUUID() });

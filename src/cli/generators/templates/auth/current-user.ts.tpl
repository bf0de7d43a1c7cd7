import type { Request } from 'neuron-mvc';
import { User } from '../models/user.ts';

/** Lets everyone pass. `request.provided.user` is whoever has signed in, or undefined. */
export default async function currentUser(request: Request) {
  const id = request.session.get('userId');
  const user = id === undefined ? null : await User.find(id);
  return { user: user ?? undefined };
}

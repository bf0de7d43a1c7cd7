import type { Request } from 'neuron-mvc';
import type { User } from '../models/user.ts';
import { Refusal } from '../services/refusal.ts';

declare module 'neuron-mvc' {
  interface Provided {
    /** The viewer, on routes that insist on one. */
    user: User;
  }
}

export default function signedIn({ provided: { viewer } }: Request) {
  if (!viewer) throw new Refusal(401, 'token', 'is missing');
  return { user: viewer };
}

import type { Session } from 'neuron-mvc';
import type { User } from '../models/user.ts';

export function signIn(session: Session, user: User): void {
  // A session that someone else planted before the sign-in must be worthless after it.
  session.regenerate();
  session.set('userId', user.id);
  session.set('userName', user.name);
}

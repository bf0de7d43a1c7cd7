import { type Request, [%= api ? '' : 'redirect, ' %]Unauthorized } from 'neuron-mvc';
import type { User } from '../models/user.ts';
import currentUser from './current-user.ts';

declare module 'neuron-mvc' {
  interface SessionData {
    userId: number;
  }

  interface Provided {
    /** From the filters `auth` and `current-user`. Policies ask about it. */
    user: User;
  }
}

/** Lets a signed-in user pass, as `request.provided.user`. */
export default async function auth(request: Request) {
  const { user } = await currentUser(request);
  if (user) return { user };

  [% if (api) { %]
  throw new Unauthorized([%= words.inAction('auth.sign_in_first', 'Sign in first.') %]);
  [% } else { %]
  if (!request.headers.accept?.includes('text/html'))[%= words.areTranslated ? '\n    ' : ' ' %]throw new Unauthorized([%= words.inAction('auth.sign_in_first', 'Sign in first.') %]);
  // A redirect can repeat a visit, but not a form that was sent.
  const returnTo = request.method === 'GET' ? request.url : undefined;
  return redirect(request.urlHelper.signInPath({ return_to: returnTo }));
  [% } %]
}

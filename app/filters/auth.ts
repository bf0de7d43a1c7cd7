import { type Request, redirect, Unauthorized } from 'neuron-mvc';
import { User } from '../models/user.ts';

declare module 'neuron-mvc' {
  interface SessionData {
    userId: number;
    /** For the layout, which so needs no query. */
    userName: string;
  }

  interface Provided {
    /** Only behind the `auth` or `bearer` filter. */
    user: User;
  }
}

/** Lets a signed-in user pass, as `request.provided.user`. */
export default async function auth(request: Request) {
  const id = request.session.get('userId');
  const user = id === undefined ? null : await User.find(id);
  if (user) return { user };

  if (!request.headers.accept?.includes('text/html')) throw new Unauthorized('Sign in first.');
  // A redirect can repeat a visit, but not a form that was sent.
  const returnTo = request.method === 'GET' ? request.url : undefined;
  return redirect(request.urlHelper.signInPath({ return_to: returnTo }));
}

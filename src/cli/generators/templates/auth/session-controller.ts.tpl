[% if (api) { %]
import { Base, type Request, Unauthorized } from 'neuron-mvc';
[% } else { %]
import { Base, FieldError, HttpResponseStatus, type Request } from 'neuron-mvc';
[% } %]
import { User } from '../models/user.ts';

export class SessionController extends Base {
  [% if (!api) { %]
  new(request: Request<'sign_in'>) {
    return this.renderHtml(HttpResponseStatus.OK, { returnTo: request.query.return_to }, 'new');
  }

  [% } %]
  async create(request: Request<'sign_in_submit'>) {
    const user = await User.authenticate(request.dto.email, request.dto.password);
    if (!user) throw new [%= api ? 'Unauthorized(' : "FieldError('', " %][%= words.inAction('auth.wrong', 'The email address or the password is wrong.') %]);

    // A session that someone else planted before the sign-in must be worthless after it.
    request.session.regenerate();
    request.session.set('userId', user.id);
    [% if (api) { %]
    return user;
    [% } else { %]
    request.session.flash('notice', [%= words.inAction('auth.welcome_back', 'Welcome back, {name}.', { values: { name: 'user.name' } }) %]);
    return this.redirectWithinSite(request.query.return_to);
    [% } %]
  }

  destroy(request: Request<'sign_out'>) {
    request.session.destroy();
    [% if (!api) { %]
    request.session.flash('notice', [%= words.inAction('auth.signed_out', 'You are signed out.') %]);
    return this.redirect('/');
    [% } %]
  }
}

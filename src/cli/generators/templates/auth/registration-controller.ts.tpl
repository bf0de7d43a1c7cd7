import { Base, HttpResponseStatus, type Request } from 'neuron-mvc';
import { User } from '../models/user.ts';

export class RegistrationController extends Base {
  [% if (!api) { %]
  new(request: Request<'sign_up'>) {
    return this.renderHtml(HttpResponseStatus.OK, { returnTo: request.query.return_to }, 'new');
  }

  [% } %]
  async create(request: Request<'sign_up_submit'>) {
    const user = await User.create(request.dto);
    request.session.regenerate();
    request.session.set('userId', user.id);
    [% if (api) { %]
    return this.renderJson(HttpResponseStatus.CREATED, user);
    [% } else { %]
    request.session.flash('notice', [%= words.inAction('auth.welcome', 'Welcome, {name}.', { values: { name: 'user.name' } }) %]);
    return this.redirectWithinSite(request.query.return_to);
    [% } %]
  }
}

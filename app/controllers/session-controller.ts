import { Base, FieldError, HttpResponseStatus, type Request } from 'neuron-mvc';
import { User } from '../models/user.ts';
import { signIn } from '../services/sign-in.ts';

export class SessionController extends Base {
  new(request: Request<'sign_in'>) {
    return this.renderHtml(HttpResponseStatus.OK, { returnTo: request.query.return_to }, 'new');
  }

  async create(request: Request<'sign_in_submit'>) {
    const user = await User.authenticate(request.dto.email, request.dto.password);
    if (!user) throw new FieldError('', 'The email address or the password is wrong.');

    signIn(request.session, user);
    request.session.flash('notice', `Welcome back, ${user.name}.`);
    return this.redirectWithinSite(request.query.return_to);
  }

  destroy(request: Request<'sign_out'>) {
    request.session.destroy();
    request.session.flash('notice', 'You are signed out.');
    return this.redirect(this.homePath());
  }
}

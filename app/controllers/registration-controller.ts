import { Base, HttpResponseStatus, type Request } from 'neuron-mvc';
import { User } from '../models/user.ts';
import { signIn } from '../services/sign-in.ts';

export class RegistrationController extends Base {
  new(request: Request<'sign_up'>) {
    return this.renderHtml(HttpResponseStatus.OK, { returnTo: request.query.return_to }, 'new');
  }

  /** A name or an address that is taken brings the form back, as invalid input does. */
  async create(request: Request<'sign_up_submit'>) {
    const user = await User.create(request.dto);
    signIn(request.session, user);
    request.session.flash('notice', `Welcome, ${user.name}.`);
    return this.redirectWithinSite(request.query.return_to);
  }
}

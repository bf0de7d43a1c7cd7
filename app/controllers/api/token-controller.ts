import { Base, HttpResponseStatus, type Request, Unauthorized } from 'neuron-mvc';
import { ApiToken } from '../../models/api-token.ts';
import { User } from '../../models/user.ts';

export class TokenController extends Base {
  async create(request: Request<'api_token_create'>) {
    const user = await User.authenticate(request.dto.email, request.dto.password);
    if (!user) throw new Unauthorized('The email address or the password is wrong.');
    const issued = await ApiToken.issue(user);
    return this.renderJson(HttpResponseStatus.CREATED, issued).header('Cache-Control', 'no-store');
  }

  async destroy(request: Request<'api_token_destroy'>) {
    await ApiToken.where('userId', request.provided.user.id).delete();
  }
}

import { Base, HttpResponseStatus, type Request } from 'neuron-mvc';
import { User } from '../../models/user.ts';

export class UserController extends Base {
  async create(request: Request<'api_user_create'>) {
    return this.renderJson(HttpResponseStatus.CREATED, await User.create(request.dto));
  }
}

import { HttpResponseStatus, type Request } from 'neuron-mvc';
import { User } from '../models/user.ts';
import { Refusal } from '../services/refusal.ts';
import { ApiController } from './api-controller.ts';

export class UserController extends ApiController {
  async register({ dto }: Request<'user_register'>) {
    const user = await User.create(dto.user);
    return this.renderJson(HttpResponseStatus.CREATED, await this.#signIn(user));
  }

  async login({ dto }: Request<'user_login'>) {
    const user = await User.where('email', dto.user.email).first();
    if (user && (await user.verifyPassword(dto.user.password))) return this.#signIn(user);
    throw new Refusal(401, 'credentials', 'invalid');
  }

  show({ provided: { user, token } }: Request<'user_show'>) {
    return { user: this.present.user(user, token) };
  }

  async update({ dto, provided: { user, token } }: Request<'user_update'>) {
    if (Object.keys(dto.user).length === 0) throw new Refusal(422, 'user', 'has nothing to change');
    await user.update(dto.user);
    return { user: this.present.user(user, token) };
  }

  async #signIn(user: User) {
    const token = await this.app.registry.require('tokens').issue(user);
    return { user: this.present.user(user, token) };
  }
}

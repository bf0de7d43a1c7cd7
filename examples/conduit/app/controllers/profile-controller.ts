import type { Request } from 'neuron-mvc';
import { User } from '../models/user.ts';
import { ApiController } from './api-controller.ts';

export class ProfileController extends ApiController {
  async show({ params, provided }: Request<'profile_show'>) {
    const { username } = params;
    const profile = await User.seenBy(provided.viewer).where({ username }).firstOrFail();
    return { profile: this.present.profile(profile) };
  }

  async follow(request: Request<'profile_follow'>) {
    const followed = await User.where('username', request.params.username).firstOrFail();
    await followed.relation('followers').attach(request.provided.user);
    return this.show(request);
  }

  async unfollow(request: Request<'profile_unfollow'>) {
    const followed = await User.where('username', request.params.username).firstOrFail();
    await followed.relation('followers').detach(request.provided.user);
    return this.show(request);
  }
}

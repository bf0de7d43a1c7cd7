import type { Application } from 'neuron-mvc';
import type { PostChanged } from '../events/post-changed.ts';

/** Takes the pages that show a post out of the page cache. config/routes.yaml gives them the tags. */
export class ForgetPages {
  async event({ postId }: PostChanged, app: Application) {
    await app.pageCache.invalidate('posts', `post:${postId}`);
  }
}

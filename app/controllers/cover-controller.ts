import { Base, type Request } from 'neuron-mvc';
import { Post } from '../models/post.ts';

export class CoverController extends Base {
  async show(request: Request<'cover'>) {
    const post = await Post.where('cover', request.params.name).select('coverFile').first();
    const image = await this.app.files.send(request, post?.coverFile);
    // A new cover gets a new name, so a browser need never ask for this one again.
    return image.header('Cache-Control', 'public, max-age=31536000, immutable');
  }
}

import { Forbidden, type Request } from 'neuron-mvc';
import { Post } from '../models/post.ts';

declare module 'neuron-mvc' {
  interface Provided {
    /** Only behind the `own-post` filter. */
    post: Post;
  }
}

/** Lets only its author at the post in the path, as `request.provided.post`. */
export default async function ownPost(request: Request<'post_edit'>) {
  const post = await Post.findOrFail(request.params.id);
  if (post.authorId === request.provided.user.id) return { post };
  throw new Forbidden('Only its author may change this post.');
}

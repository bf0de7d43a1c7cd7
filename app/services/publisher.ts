import { type Emitter, transaction, type UploadedFile } from 'neuron-mvc';
import { PostChanged } from '../events/post-changed.ts';
import { Post } from '../models/post.ts';
import { Tag } from '../models/tag.ts';
import type { User } from '../models/user.ts';

/** What the form and the API have in common. */
interface Draft {
  readonly title: string;
  readonly summary?: string | null;
  readonly body: string;
  readonly tags?: readonly string[] | null;
  readonly cover?: UploadedFile | null;
  readonly removeCover?: boolean;
}

/** Writes a post, its tags and its cover as one: all of them change, or none. */
export class Publisher {
  readonly #events: Emitter;

  constructor(events: Emitter) {
    this.#events = events;
  }

  publish(author: User, draft: Draft): Promise<Post> {
    return this.#save(new Post({ authorId: author.id }), draft);
  }

  revise(post: Post, draft: Draft): Promise<Post> {
    return this.#save(post, draft);
  }

  async remove(post: Post): Promise<void> {
    await post.destroy();
    await this.#events.emit(new PostChanged(post.id));
  }

  async #save(post: Post, draft: Draft): Promise<Post> {
    const { title, summary = null, body } = draft;
    const tags = await Tag.named(draft.tags ?? []);
    await transaction(async () => {
      if (post.isStored) await lock(post);
      await post.update({ title, summary, body, ...coverOf(draft) });
      await post.relation('tags').sync(tags);
    });
    await this.#events.emit(new PostChanged(post.id));
    return post;
  }
}

/** A new cover gets a new name, whose extension comes from the content and never from the sender. */
function coverOf({ cover: image, removeCover }: Draft) {
  if (!image) return removeCover ? { cover: null, coverFile: null } : {};
  return { cover: `${crypto.randomUUID()}.${image.type.replace('image/', '')}`, coverFile: image };
}

/** Writing to the row makes two edits at once take turns, so the second sees the first's tags. */
async function lock(post: Post): Promise<void> {
  await Post.where('id', post.id).update({ updatedAt: new Date() });
  await post.reload();
}

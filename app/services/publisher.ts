import { afterCommit, type Emitter, transaction, type UploadedFile } from 'neuron-mvc';
import { PostChanged } from '../events/post-changed.ts';
import { Post } from '../models/post.ts';
import { Tag } from '../models/tag.ts';
import type { User } from '../models/user.ts';
import type { Covers } from './covers.ts';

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
  readonly #covers: Covers;
  readonly #events: Emitter;

  constructor(covers: Covers, events: Emitter) {
    this.#covers = covers;
    this.#events = events;
  }

  publish(author: User, draft: Draft): Promise<Post> {
    return this.#save(new Post({ authorId: author.id }), draft);
  }

  revise(post: Post, draft: Draft): Promise<Post> {
    return this.#save(post, draft);
  }

  async remove(post: Post): Promise<void> {
    await transaction(async () => {
      await lock(post);
      await post.destroy();
      await afterCommit(() => this.#covers.remove(post.cover));
    });
    await this.#events.emit(new PostChanged(post.id));
  }

  async #save(post: Post, draft: Draft): Promise<Post> {
    const { title, summary = null, body } = draft;
    const tags = await Tag.named(draft.tags ?? []);
    const uploaded = draft.cover ? await this.#covers.save(draft.cover) : null;
    try {
      await transaction(async () => {
        if (post.isStored) await lock(post);
        const previous = post.cover;
        const cover = uploaded ?? (draft.removeCover ? null : previous);
        await post.update({ title, summary, body, cover });
        await post.relation('tags').sync(tags);
        if (cover !== previous) await afterCommit(() => this.#covers.remove(previous));
      });
    } catch (error) {
      await this.#covers.remove(uploaded);
      throw error;
    }
    await this.#events.emit(new PostChanged(post.id));
    return post;
  }
}

/** Writing to the row makes two edits at once take turns, so the second sees the first's cover. */
async function lock(post: Post): Promise<void> {
  await Post.where('id', post.id).update({ updatedAt: new Date() });
  await post.reload();
}

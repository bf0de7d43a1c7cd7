import { Post } from '../models/post.ts';
import { Tag } from '../models/tag.ts';
import { User } from '../models/user.ts';
import { POSTS } from './_posts.ts';

const EDITORS = { name: 'The editors', email: 'editors@field-notes.invalid' };

/** Runs at every start, in one transaction, and fills only a blog that has no account yet. */
export default async function welcome(): Promise<void> {
  if (await User.query().exists()) return;

  // Nobody ever learns this password, so nobody can sign in as the editors.
  const editors = await User.create({ ...EDITORS, password: crypto.randomUUID() });
  for (const { tags, comment, ...text } of POSTS.toReversed()) {
    const post = await Post.create({ ...text, authorId: editors.id });
    await post.relation('tags').attach(await Tag.named(tags));
    if (comment) await post.relation('comments').create({ body: comment, authorId: editors.id });
  }
}

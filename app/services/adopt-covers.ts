import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { type Application, afterCommit, transaction } from 'neuron-mvc';
import { Post } from '../models/post.ts';

/** Moves the covers that lie in `blog.covers_path` into the file store. Their addresses stay. */
export async function adoptCovers(app: Application): Promise<void> {
  const folder = resolve(app.basePath, app.registry.require('blog').coversPath);
  const waiting = Post.whereNotNull('cover').whereNull('coverFile');
  for (const { id } of await waiting.select('id').get()) {
    await transaction(async () => {
      // Another instance may be doing the same.
      const post = await waiting.where('id', id).forUpdate().first();
      if (!post?.cover) return;
      const { cover, updatedAt } = post;
      const path = join(folder, cover);
      if (!existsSync(path)) return app.log.warn(`The cover ${path} is missing.`);
      await post.update({ coverFile: new File([await readFile(path)], cover) });
      await Post.where('id', id).update({ updatedAt });
      await afterCommit(() => rm(path));
    });
  }
}

import { Post } from '../blog.ts';

// A mistake, whose message a test reads.
(await Post.findOrFail(1)).author;

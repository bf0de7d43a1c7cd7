import { compare } from '../harness/compare.js';

const SECTION = `## A section

Some *emphasis*, some **strength**, a [link](https://example.com/page) and \`code\` in a paragraph that runs on for a
while, as the paragraphs of a manual do, and then for a little longer.

- A first point
- A second point, with **weight**

| Key | Meaning |
|---|---|
| \`one\` | The first |
| \`two\` | The second |

`;

export async function cache(stage, options) {
  stage.write('neuron/views/bench/guide.md', SECTION.repeat(20));
  const off = await stage.neuron({ CACHE_ENABLED: false });
  const file = await stage.neuron();
  const redis = await stage.neuron({
    CACHE_STORAGE: 'redis',
    CACHE_REDIS_URL: await stage.redis(),
  });
  const hit = { path: '/cached', extraHeaders: ['etag', 'x-cache'] };

  await compare(
    'HTML, 100 rows',
    [
      { name: 'Fastify by hand', server: await stage.peer('fastify'), path: '/table' },
      { name: 'No cache', server: off, path: '/table' },
      { name: 'Page-cache hit, file', server: file, ...hit },
      { name: 'Page-cache hit, Redis', server: redis, ...hit },
    ],
    options,
  );
  for (const [title, path] of [
    ['Markdown page, 7 kB', '/guide'],
    ['HTML, the same data', '/table'],
    ['HTML, new data each time', '/changing'],
  ]) {
    await compare(
      title,
      [
        { name: 'View cache off', server: off, path },
        { name: 'View cache on', server: file, path },
      ],
      options,
    );
  }
}

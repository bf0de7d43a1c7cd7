import { existsSync, lstatSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { neuron, newApp, read, refusal, snapshot } from './generated-app.ts';

const SCAFFOLD = 'scaffold:generate Post title';
const ROUTES = 'config/routes.yaml';

describe('files', () => {
  test('are not overwritten without --force, and then no other is written either', async () => {
    const app = await newApp();
    writeFiles(app, { 'views/post/show.eta': 'Mine' });

    expect(await refusal(app, SCAFFOLD)).toMatch(/show\.eta\nTo overwrite them, add --force/);
    expect(await neuron(app, `${SCAFFOLD} --force`)).toContain('overwrite  views/post/show.eta');
    expect(read(app, 'views/post/show.eta')).toContain('All posts');
  });

  test('stay as they are when a generator runs twice', async () => {
    const app = await newApp();
    await neuron(app, 'auth:generate');
    await neuron(app, SCAFFOLD);
    const before = snapshot(app);

    await neuron(app, 'auth:generate');
    await neuron(app, SCAFFOLD);

    expect(snapshot(app)).toEqual(before);
  });

  test('are only listed by --dry-run', async () => {
    const app = await newApp();
    const before = snapshot(app);

    expect(await neuron(app, `${SCAFFOLD} --dry-run`)).toContain('create  app/models/post.ts');
    expect(snapshot(app)).toEqual(before);
  });

  test('are all taken back when the last cannot be written', async () => {
    const app = await newApp();
    writeFiles(app, { 'test/admin': 'A file, where a folder is needed' });

    const message = await refusal(app, 'scaffold:generate Admin/Post title');

    expect(message).toMatch(/Nothing was written.*post-controller\.test\.ts/);
  });

  test('that are migrations are never rewritten', async () => {
    const app = await newApp();
    await neuron(app, SCAFFOLD);
    const migrations = snapshot(app, 'app/migrations');

    const printed = await neuron(app, `${SCAFFOLD} body:text --force`);

    expect(snapshot(app, 'app/migrations')).toEqual(migrations);
    expect(printed).toContain('npx neuron db:migration:generate');
  });

  test('include a layout for an application that has none', async () => {
    const app = await newApp('--api');
    writeFiles(app, { 'views/about.md': '# About' });

    await neuron(app, SCAFFOLD);

    expect(read(app, 'views/partials/nav.eta')).toContain('postIndexPath');
    expect(existsSync(join(app, 'views/layouts/default.eta'))).toBe(true);
  });
});

describe('routes.yaml', () => {
  const MAP = `# Mine
x-shared: &shared { filters: [] }
routes:
    zebra:   { route: /z,   controller: HomeController@index }   # aligned by hand

    # Above a
    a:
        <<: *shared
        route: "/a"
        controller: HomeController@index
`;
  const ADDED = 'ping_index:\n      route: /ping\n      controller: PingController@index\n';

  async function routesAfter(text: string | Buffer, line = 'controller:generate Ping') {
    const app = await newApp('--api');
    writeFiles(app, { [ROUTES]: text });
    await neuron(app, line);
    return readFileSync(join(app, ROUTES));
  }

  test('keeps every line, and what follows the routes', async () => {
    const after = await routesAfter(`${MAP}\n# The end\nx-more: 1`);

    expect(after.toString()).toBe(`${MAP}\n    ${ADDED}\n# The end\nx-more: 1\n`);
  });

  test.for(['utf8', 'utf16le'] as const)('keeps %s, its mark and CRLF', async (encoding) => {
    const saved = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, encoding);

    expect(await routesAfter(saved(MAP))).toEqual(saved(`${MAP}\n    ${ADDED}`));
  });

  test.for([
    '# Mine\n',
    '# Mine\nroutes:\n',
    'routes: # Mine\n',
    '# Mine\nroutes: {}\n',
    '# Mine\nroutes: { a: { route: /a, view: a } }\n',
    '# Mine\nroutes: []\n',
    '# Mine\nroutes:\n- route: /a\n  view: a\n',
  ])('takes a route as %j', async (text) => {
    const after = (await routesAfter(text)).toString();

    const before = Object.values(parse(text)?.routes ?? {});
    const routes = Object.values(parse(after).routes);
    expect(routes).toMatchObject([...before, { route: '/ping' }]);
    expect(after).toContain('# Mine');
    expect(after).toContain('ping_index');
  });

  test('takes a resource as an item of a list', async () => {
    const after = await routesAfter('routes:\n  - { route: /a, view: a }\n', SCAFFOLD);

    expect(after.toString()).toContain('  - { route: /a, view: a }\n\n  - resource: posts\n');
  });

  test('has an entry replaced in its place, only under --force', async () => {
    const app = await newApp('--api');
    const last = '  # Last\n  z: { route: /z, view: z }\n';
    writeFiles(app, { [ROUTES]: `routes:\n  ping_index: { route: /old, view: a }\n${last}` });

    expect(await refusal(app, 'controller:generate Ping')).toContain('has "ping_index" already');
    await neuron(app, 'controller:generate Ping --force');

    expect(read(app, ROUTES)).toBe(`routes:\n  ${ADDED.replaceAll('\n  ', '\n')}${last}`);
  });

  test('stays a link', async () => {
    const app = await newApp('--api');
    renameSync(join(app, ROUTES), join(app, 'shared.yaml'));
    symlinkSync(join(app, 'shared.yaml'), join(app, ROUTES));

    await neuron(app, 'controller:generate Ping');

    expect(lstatSync(join(app, ROUTES)).isSymbolicLink()).toBe(true);
    expect(read(app, 'shared.yaml')).toContain('ping_index');
  });

  test.for([
    ['routes:\n  mine: { route: /posts, view: a }\n', 'duplicate route GET /posts'],
    ['routes:\n  a: [\n', 'routes.yaml:'],
  ])('stops the generator as %j', async ([text = '', message]) => {
    const app = await newApp();
    writeFiles(app, { [ROUTES]: text });

    expect(await refusal(app, `${SCAFFOLD} --force`)).toContain(message);
  });
});

test('a policy is written for a model that exists, and turns its plugin on', async () => {
  const app = await newApp('--api');
  await neuron(app, 'model:generate BlogPost title');

  expect(await refusal(app, 'policy:generate BlogPots')).toContain('Did you mean "BlogPost"?');
  await neuron(app, 'policy:generate blog_post_policy');

  expect(read(app, 'app/policies/blog-post-policy.ts')).toContain("'../models/blog-post.ts'");
  expect(read(app, 'config/neuron.yaml')).toContain('plugins: [policies]');
});

test('listeners join those that an event has', async () => {
  const app = await newApp('--api');
  const file = 'config/event-listeners.yaml';
  writeFiles(app, { [file]: '# Mine\nlisteners:\n  Http404:\n    - First # stays\n' });

  await neuron(app, 'listener:generate Second --event Http404');
  await neuron(app, 'listener:generate Admin/Third --event Http500');

  expect(read(app, file)).toBe(
    '# Mine\nlisteners:\n  Http404:\n    - First # stays\n    - Second\n  Http500: [Admin/Third]\n',
  );
});

test('a reference to a model of your own takes the type of its key, and gives it a factory', async () => {
  const app = await newApp('--api');
  writeFiles(app, {
    'app/models/shop.ts': `import { column, model } from 'neuron-mvc';
      export class Brand extends model('makers', { uid: column.uuid().primary(), name: column.string() }) {}`,
  });

  await neuron(app, 'model:generate Shoe brand:references');

  expect(read(app, 'app/models/shoe.ts')).toContain('column.uuid().references(() => Brand)');
  expect(Object.values(snapshot(app, 'app/migrations')).join()).toContain(
    "references('makers.uid')",
  );
  expect(read(app, 'test/factories/shoe.ts')).toContain('(await createBrand()).uid');
  expect(read(app, 'test/factories/brand.ts')).toContain("from '../../app/models/shop.ts'");
  expect(await refusal(app, 'model:generate Maker')).toContain('of the table makers already');
});

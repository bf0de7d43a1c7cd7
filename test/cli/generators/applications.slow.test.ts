import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { runNeuron } from '../../helpers/run-neuron.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { expectSound, link, neuron, newApp, read, snapshot } from './generated-app.ts';

const EVERY_TYPE = [
  'sku:string:unique',
  'notes:text:optional',
  'contact:email',
  'home_page:url:optional',
  'token:uuid:unique',
  'size:enum:s,m,l',
  'inStock:boolean',
  'stock:integer:index',
  'weight:float',
  'price:decimal',
  'released_on:date',
  'checked_at:datetime:optional',
].join(' ');

const SESSION_IS_RENEWED = `import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';
import { createUser } from './factories/user.ts';

test.for(['/sign-in', '/sign-up'])('%s makes an earlier token worthless', async (path) => {
  const { client } = await bootForTest({
    setup(app) {
      const route = { route: '/token', method: ['GET', 'POST'], filters: ['csrf'] };
      app.route(route, ({ session }) => session.csrfToken());
    },
  });
  const form = { name: 'Alex', email: 'alex@example.com', password: 'a long enough password' };
  if (path === '/sign-in') await createUser(form);
  client.headers['x-csrf-token'] = (await client.get('/token')).text;
  expect((await client.post('/token')).status).toBe(200);

  await client.post(path, { form });

  expect((await client.post('/token')).status).toBe(403);
});
`;

const REFERENCES_ARE_CHECKED = `import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';
import { createCategory } from './factories/category.ts';
import { createItem } from './factories/item.ts';
import { createUser } from './factories/user.ts';

test('offers and checks a reference, and explains a delete that it prevents', async () => {
  const { app, client } = await bootForTest();
  const user = await createUser();
  await client.signIn(user);
  const { id } = await createCategory({ name: 'Tools' });
  await createItem({ categoryId: id });

  const refused = await client.post('/categories', { form: { name: 'Saws', parentId: 99 } });
  const kept = await client.delete('/categories/1');

  expect(refused.text).toContain('<option value="1">Tools</option>');
  expect(refused.text).toContain('Parent must be one of the available choices.');
  expect(kept.text).toContain('other rows still refer to it');
  expect(await app.policies.for(user).can('view', user)).toBe(false);
});
`;

// No formatter is installed in the first two, so the templates alone must satisfy the linter.

test('an application with pages passes the linter, tsc and its tests', async () => {
  const app = await newApp();
  await neuron(app, 'auth:generate');
  const printed = await neuron(
    app,
    'scaffold:generate Post title:string body:text published:boolean author:references',
  );
  await neuron(app, 'scaffold:generate Category name parent:references:Category');
  await neuron(app, `scaffold:generate Admin/Item ${EVERY_TYPE} category:references`);
  await neuron(app, 'controller:generate Admin/ReportController index salesByDay');
  await neuron(app, 'event:generate PostPublished');
  await neuron(app, 'listener:generate NotifyReaders --event PostPublished');
  await neuron(app, 'listener:generate Alarm --event http_404');
  await neuron(app, 'filter:generate api-key');
  await neuron(app, 'initializer:generate Mail');
  await neuron(app, 'command:generate report:send');
  await neuron(app, 'policy:generate User');
  writeFiles(app, {
    'test/fixation.test.ts': SESSION_IS_RENEWED,
    'test/references.test.ts': REFERENCES_ARE_CHECKED,
  });

  expect(printed).toContain('There is no model Author, so author refers to User.');
  expect(await expectSound(app)).toBe(37);
  const migrations = snapshot(app, 'app/migrations');
  await neuron(app, 'db:migrate');
  await neuron(app, 'db:migration:generate');
  expect(snapshot(app, 'app/migrations')).toEqual(migrations);
  const { stdout } = await runNeuron(app, ['report:send', '--name', 'you']);
  expect(stdout).toBe('Hello, you, from production.\n');
}, 180_000);

test('an API passes them too, with or without a model to refer to', async () => {
  const app = await newApp('--api');
  const printed = await neuron(app, 'scaffold:generate Post title:string author:references');
  await neuron(app, 'auth:generate');
  await neuron(app, `scaffold:generate Item ${EVERY_TYPE} owner:references post:references`);
  await neuron(app, 'controller:generate Status');

  expect(printed).toContain('authorId is an optional number with no foreign key');
  expect(read(app, 'app/models/post.ts')).toContain('column.integer().nullable().index()');
  expect(await expectSound(app)).toBe(23);
}, 180_000);

test('awkward names and words stay text, and long ones are laid out by Biome', async () => {
  const app = await newApp();
  link(app, '@biomejs/biome');
  const words = "it's,<%= 1 %>,${x},a\\b,#no,007,yes,é 😀";
  await neuron(app, ['scaffold:generate', 'Page', 'class', 'null:integer', `kind:enum:${words}`]);
  await neuron(app, 'scaffold:generate Sheep on:boolean');
  await neuron(app, 'scaffold:generate Route name');
  await neuron(app, 'scaffold:generate QuarterlyRevenueForecastAdjustments page:references');

  const { request } = parse(read(app, 'config/requests/page_form.yaml'));
  expect(request.properties.kind.enum).toEqual(words.split(','));
  const { Page } = await import(join(app, 'app/models/page.ts'));
  expect(Page[Symbol.for('neuron.model')].columns.kind.spec.values).toEqual(words.split(','));
  expect(await expectSound(app)).toBe(24);
}, 180_000);

test('names whose words run together in a class or a property still work', async () => {
  const app = await newApp();
  await neuron(app, 'scaffold:generate a_b_form_1 address_line_1 x_y_z');
  await neuron(app, 'model:generate Copy a_b_form_1:references');
  await neuron(app, 'controller:generate step_1 part_2');

  const { request } = parse(read(app, 'config/requests/ab_form1_form.yaml'));
  expect(request.properties.addressLine1.label).toBe('Address line 1');
  expect(read(app, 'app/models/copy.ts')).toContain('.references(() => AbForm1)');
  expect(await expectSound(app)).toBe(8);
}, 180_000);

const FILES_KEEP_TO_THE_POLICY = `import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';
import { createPost } from './factories/post.ts';

test('shows the files of a post to those who may view it', async () => {
  const { client } = await bootForTest();
  const post = await createPost({ file: new File(['x'], '<a>.txt') });

  const page = await client.get('/posts/1');

  expect(page.text).toContain('<img src="/posts/1/photo"');
  expect(page.text).toContain('<a href="/posts/1/file">&lt;a&gt;.txt</a>');
  expect((await client.get('/posts/1/file')).text).toBe('x');
  await post.update({ title: 'Secret' });
  expect((await client.get('/posts/1/file')).status).toBe(404);
});
`;

test('a scaffold with files and images stores them, and sends them under its policy', async () => {
  const app = await newApp();
  await neuron(app, 'auth:generate');
  await neuron(
    app,
    'scaffold:generate Post title photo:image file:file:optional author:references',
  );
  await neuron(app, 'scaffold:generate Scan page:file --api');
  const policy = 'app/policies/post-policy.ts';
  const rule = "forGuests((_user, rows) => rows.where('title', '!=', 'Secret'))";
  writeFiles(app, {
    'test/files.test.ts': FILES_KEEP_TO_THE_POLICY,
    [policy]: read(app, policy).replace('forGuests(() => true)', rule),
  });

  expect(await expectSound(app)).toBe(29);
  const migrations = snapshot(app, 'app/migrations');
  await neuron(app, 'db:migrate');
  await neuron(app, 'db:migration:generate');
  expect(snapshot(app, 'app/migrations')).toEqual(migrations);
}, 180_000);

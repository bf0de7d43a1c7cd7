import { expect, test } from 'vitest';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { expectSound, link, neuron, newApp, read, snapshot } from './generated-app.ts';

const SIGN_UP = `await transaction(async () => {
      const { id } = await Organisation.create({ name: request.dto.name });
      return withTenant(id, () => User.create(request.dto));
    });`;

const USER = `import { acrossTenants, column, model, timestamps } from 'neuron-mvc';
import { Organisation } from './organisation.ts';

export class User extends model(
  'users',
  {
    id: column.id(),
    organisationId: column.integer().references(() => Organisation),
    name: column.string(),
    email: column.string().unique(),
    password: column.password(),
    ...timestamps(),
  },
  { tenant: 'organisationId' },
) {`;

/** The steps of "In a generated application", in docs/tenants.md. */
const EDITS: Record<string, [string | RegExp, string][]> = {
  'app/models/user.ts': [
    [/^[\s\S]*?\}\) \{/, USER],
    ["User.where('email', email).first()", 'acrossTenants(() => $&)'],
    [/\(user \?\? nobody\)\.verifyPassword\(password\)/, 'acrossTenants(() => $&)'],
  ],
  'app/filters/current-user.ts': [
    ['type { Request }', '{ acrossTenants, enterTenant, type Request }'],
    [
      /(User\.find\(id\));/,
      'acrossTenants(() => $1);\n  if (user) enterTenant(user.organisationId);',
    ],
  ],
  'app/controllers/registration-controller.ts': [
    ['type Request }', 'type Request, transaction, withTenant }'],
    ['import { User }', "import { Organisation } from '../models/organisation.ts';\n$&"],
    ['await User.create(request.dto);', SIGN_UP],
  ],
  'test/auth.test.ts': [
    [/^(.*\n)import \{ /, "import { withTenant } from 'neuron-mvc';\n$1import { aroundEach, "],
    [
      'import { createUser }',
      "import { createOrganisation } from './factories/organisation.ts';\n$&",
    ],
    ['const account', 'aroundEach((run) => withTenant(1, run));\n\n$&'],
    [/ {2}.*await createUser\(/g, '  await createOrganisation();\n$&'],
  ],
};

const HELP_DESK = `import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';

test('two customers share a help desk', async () => {
  const { newClient } = await bootForTest();
  const [ann, zoe] = [newClient(), newClient()];
  const password = 'a long enough password';
  await ann.post('/sign-up', { form: { name: 'Ann', email: 'a@example.com', password } });
  await zoe.post('/sign-up', { form: { name: 'Zoe', email: 'z@example.com', password } });
  const form = { title: 'Printer', code: 'A1' };

  const foreign = await ann.post('/tickets', { form: { ...form, assigneeId: 2 } });
  expect(foreign.text).toContain('Assignee must be one of the available choices.');
  expect(foreign.text).not.toContain('Zoe');
  expect((await ann.post('/tickets', { form })).headers.location).toBe('/tickets/1');
  expect((await ann.post('/tickets', { form })).text).toContain('Code is already taken.');
  expect((await zoe.get('/tickets')).text).not.toContain('Printer');
  expect((await zoe.post('/tickets', { form })).headers.location).toBe('/tickets/2');
  expect((await newClient().get('/tickets')).status).toBe(302);
});
`;

test('where users belong to tenants, so does all that is generated', async () => {
  const app = await newApp();
  link(app, '@biomejs/biome');
  await neuron(app, 'model:generate Organisation name');
  await neuron(app, 'auth:generate');
  for (const [file, edits] of Object.entries(EDITS)) {
    const edited = edits.reduce((text, edit) => text.replace(...edit), read(app, file));
    writeFiles(app, { [file]: edited });
  }
  writeFiles(app, { 'test/help-desk.test.ts': HELP_DESK });
  const fields = 'title code:string:unique author:references assignee:references:User:optional';
  const printed = await neuron(app, `scaffold:generate Ticket ${fields}`);
  await neuron(app, 'scaffold:generate Reply body ticket:references organisation:references --api');
  await neuron(app, 'model:generate Tag name:string:unique slug:string:unique');
  await neuron(app, 'db:migrate');
  await neuron(app, 'db:migration:generate');

  expect(printed).toContain('Ticket belongs to tenants, as User does.');
  expect(read(app, 'config/requests/reply_create.yaml')).not.toContain('organisation');
  expect(Object.values(snapshot(app, 'app/migrations')).join()).toContain("addColumns('users'");
  expect(await expectSound(app)).toBeGreaterThan(20);
}, 180_000);

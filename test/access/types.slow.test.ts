import { expect, it } from 'vitest';
import { appFolder } from '../helpers/boot-app.ts';
import { compile } from '../helpers/compile-app.ts';
import { runNeuron } from '../helpers/run-neuron.ts';

const APP = {
  'config/routes.yaml': `routes:
  open: { route: /, controller: DeskController@show }
  ticket: { route: '/{id}', controller: DeskController@show, load: { model: Ticket, with: author }, filters: [auth, csrf] }
  mixed: { route: /mixed, controller: DeskController@show, filters: [maybe, classy, wrapping, idle], inject: { plan: pro, sizes: [1, 2] } }
  script: { route: /script, controller: DeskController@show, filters: [script] }
`,
  'app/controllers/desk.ts': 'export class DeskController { show() {} }',
  'app/models/desk.ts': `import { belongsTo, column, model } from 'neuron-mvc';
export class User extends model('users', { id: column.id(), admin: column.boolean() }) {}
export class Ticket extends model('tickets', { id: column.id(), authorId: column.integer() }) {
  static relations = { author: belongsTo(() => User), reader: belongsTo(() => User, { foreignKey: 'authorId' }) };
}`,
  'app/filters/auth.ts': `import { type Request, redirect, Unauthorized } from 'neuron-mvc';
import { User } from '../models/desk.ts';
declare module 'neuron-mvc' { interface Provided { user: User } }
export default async function auth(request: Request) {
  const user = await User.find(String(request.provided.id));
  if (user) return { user };
  return request.method === 'GET' ? redirect(request.urlHelper.openPath()) : new Unauthorized();
}`,
  'app/filters/maybe.ts':
    "export default () => (Math.random() > 0.5 ? { theme: 'dark' } : undefined);",
  'app/filters/classy.ts': 'export default class { async before() { return { count: 1 }; } }',
  'app/filters/wrapping.ts': `import type { Filter } from 'neuron-mvc';
export default { after() {} } satisfies Filter;`,
  'app/filters/idle.ts': 'export default function idle() {}',
  'app/filters/script.js': 'export default () => ({ anything: 1 });',
};

const COMMON = `import type { Request } from 'neuron-mvc';
import { Ticket } from './models/desk.ts';
declare const open: Request<'open'>;
declare const ticket: Request<'ticket'>;
declare const mixed: Request<'mixed'>;
declare const script: Request<'script'>;
export const plain: Request[] = [open, ticket, mixed, script];
export const admin: boolean = ticket.provided.ticket.author.admin && ticket.provided.user.admin;
export const unknown: unknown = script.provided.anything;
// @ts-expect-error
ticket.provided.ticket.reader;
// @ts-expect-error
open.provided.ticket.id;
`;

const EXACT = `
import { dto, field, withRequest } from 'neuron-mvc';
import { forGuests, policy } from 'neuron-mvc/policies';
export const values: ['pro', 2, number] = [mixed.provided.plan, mixed.provided.sizes[1], mixed.provided.count];
// @ts-expect-error
open.provided.user;
// @ts-expect-error
mixed.provided.theme.length;
mixed.provided.theme?.length;
// @ts-expect-error
plain[0]!.provided.user.id;
declare module 'neuron-mvc/plugin' { interface FilterValues { csrf: { lent: number } } }
export const lent: number = ticket.provided.lent;
// @ts-expect-error
mixed.provided.lent;
const rows = await open.withAbilities(open.allowed(Ticket).with('author'), 'update').get();
export const flags: boolean[] = rows.flatMap((row) => [row.canUpdate, row.author.admin]);
// @ts-expect-error
rows[0]!.canDelete;
policy(Ticket, {
  view: forGuests((user, rows) => user !== undefined && rows.where('authorId', user.id)),
  // @ts-expect-error
  guest: forGuests((user) => user.admin),
  // @ts-expect-error
  column: (user, rows) => rows.where('autorId', user.id),
  // @ts-expect-error
  waits: async (user) => user.admin,
});
// @ts-expect-error
policy(Ticket, { update: () => true });
dto({ n: field.integer().references(() => Ticket).check(withRequest((n, request) => n.toFixed() === request.path)) })
  .check('n', withRequest(({ n }, request) => n === request.provided.user?.id));
`;

it.each([
  ['what load gives, on its route alone', '', 'open.provided.user.admin;'],
  [
    'what filters give too, once asked',
    'system: { typed_filters: true, plugins: [policies] }',
    EXACT,
  ],
])('neuron types types %s', { timeout: 180_000 }, async (_, settings, uses) => {
  const folder = appFolder({
    ...APP,
    'config/neuron.yaml': settings,
    'app/uses.ts': COMMON + uses,
  });

  expect(await runNeuron(folder, ['types'])).toMatchObject({ stderr: '', code: 0 });
  expect(await compile(folder)).toBe('');
});

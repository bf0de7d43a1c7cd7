import { dto, field, withRequest } from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { bootError } from '../helpers/boot-app.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { helpDesk, openHelpDesk, POLICIES, statementsOf } from './help-desk.ts';

const ROUTES = `
all:
  filters: [auth]
  routes:
    page: { route: /page, controller: TestController@page }
    yaml: { route: /yaml, method: POST, controller: TestController@echo, request: ticket, form: page }
    code: { route: /code, method: POST, controller: TestController@echo, request: Handover }`;
const ACTIONS = `echo(request) { return request.dto; }
page(request) {
  request.session.flash('notice', 'Hello');
  return this.renderHtml(200, { widget: request.query.widget }, '/page', null);
}`;
const FILES = {
  'config/requests/ticket.yaml': `properties:
  title: { type: string, required: true }
  assigneeId: { type: integer, label: Assignee, references: User }
  watcherIds: { type: array, items: { type: integer, references: { model: User, label: id } } }`,
  'app/dtos/handover.js': `import { dto, field, withRequest } from 'neuron-mvc';
import { Project, User } from '../models/all.js';
export class Handover extends dto({
  to: field.string().references(() => User, { column: 'name' })
    .check(withRequest(async (name, request) => name !== (await User.find(request.provided.user.id)).name), 'Not yourself.')
    .cast((name) => name.toUpperCase()),
  moves: field.array(field.object({ projectId: field.integer().references(() => Project) })).optional(),
}).check('to', withRequest(({ to }, request) => to !== request.query.barred), 'Barred.') {}`,
  'views/page.eta':
    "<%= it.flash.notice %><%= it.form('yaml', { fields: { assigneeId: { widget: it.widget } } }) %>",
};
const APP = helpDesk(ROUTES, ACTIONS, { ...POLICIES, ...FILES });
const REFUSAL = 'Assignee must be one of the available choices.';

const optionsIn = (html: string) =>
  [...html.matchAll(/<option value="(\d+)"[^>]*>(.*?)</g)].map(([, id, name]) => `${id} ${name}`);

describeEachDatabase('references', (dialect) => {
  it('admits exactly the rows that the form offers', async () => {
    const { as } = await openHelpDesk(APP, {}, dialect);
    const send = async (json: object) => (await as('Ann').post('/yaml', { json })).json<any>();

    const { text } = await as('Ann').get('/page');
    expect(optionsIn(text)).toEqual(['3 Ada', '1 Ann', '2 Bob']);
    expect(text.match(/type="checkbox"[^>]*> \d/g)).toHaveLength(3);
    expect(text).toMatch(/^Hello<form/);
    expect(optionsIn((await as('Zoe').get('/page')).text)).toEqual(['4 Zoe']);
    expect(optionsIn((await as('nobody').get('/page')).text)).toEqual([]);

    const valid = { title: 'a', assigneeId: 2, watcherIds: [3, 1, 3] };
    expect(await send(valid)).toEqual(valid);
    expect(await send({ title: 'a', assigneeId: null })).toEqual({ title: 'a', assigneeId: null });
    const forbidden = await send({ title: 'a', assigneeId: 4 });
    expect(forbidden.errors).toEqual({ assigneeId: [REFUSAL] });
    for (const assigneeId of [99, -1, 2 ** 40]) {
      expect(await send({ title: 'a', assigneeId })).toEqual(forbidden);
    }
    const statements = await statementsOf(async () => {
      const { errors } = await send({ watcherIds: [1, 4, 2, 99, 'x'] });
      expect(Object.keys(errors)).toEqual([
        'title',
        'watcherIds.1',
        'watcherIds.3',
        'watcherIds.4',
      ]);
    });
    // The user, and the list.
    expect(statements).toHaveLength(2);
    expect((await as('Ann').post('/code', { json: { to: 'bob' } })).status).toBe(400);
  });
});

describe('references', () => {
  it('work in a class, inside lists of objects, beside checks that see the request', async () => {
    const { as } = await openHelpDesk(APP);
    const send = async (name: string, json: object, query = {}) =>
      (await as(name).post('/code', { json, query })).json<any>();
    const moves = [{ projectId: 1 }, { projectId: 2 }];

    const [anns, bobs] = await Promise.all(['Ann', 'Bob'].map((name) => send(name, { to: 'Bob' })));
    expect([anns, bobs.errors]).toEqual([{ to: 'BOB' }, { to: ['Not yourself.'] }]);
    expect((await send('Ann', { to: 'Bob' }, { barred: 'BOB' })).errors).toEqual({
      to: ['Barred.'],
    });
    expect(Object.keys((await send('Ann', { to: 'Zoe', moves })).errors)).toEqual([
      'to',
      'moves.1.projectId',
    ]);
    const Alone = dto({ name: field.string().check(withRequest(() => true)) });
    expect(() => Alone.from({ name: 'a' })).toThrow('only where its DTO guards a route');
  });

  it('put a miss beside its field, and keep what was typed', async () => {
    const { as, User } = await openHelpDesk(APP);
    await User.create({ name: '<b>Eve', teamId: 1 });

    const { status, text } = await as('Ann', 'text/html').post('/yaml', {
      form: { title: 'Typed', assigneeId: 4 },
    });

    expect(status).toBe(422);
    expect(text).toContain(`id="yaml-assigneeId-error">${REFUSAL}`);
    expect(text).toContain('value="Typed"');
    expect(text).toContain('&lt;b&gt;Eve');
    expect(text).not.toContain('Zoe');
  });

  it('need no plugin, and give a plain input where the rows are too many', async () => {
    const { as, User } = await openHelpDesk(helpDesk(ROUTES, ACTIONS, FILES));
    const client = as('Ann');

    expect(optionsIn((await client.get('/page')).text)).toHaveLength(4);
    expect(await statementsOf(() => client.get('/page?widget=hidden'))).toHaveLength(2);
    await User.createMany(Array.from({ length: 997 }, (_, n) => ({ name: `n${n}`, teamId: 1 })));
    const { text } = await client.get('/page');
    expect(text).toMatch(/<input type="text"[^>]* name="assigneeId"/);
    expect(text).not.toMatch(/<option|checkbox/);
    const status = async (assigneeId: number) =>
      (await client.post('/yaml', { json: { title: 'a', assigneeId } })).status;
    expect([await status(1001), await status(1002)]).toEqual([200, 400]);
  });

  it('are checked at boot', async () => {
    const message = await bootError({
      ...APP,
      'config/requests/ticket.yaml': `properties:
  a: { type: integer, references: Usr }
  b: { type: integer, references: { model: User, label: nme } }
  c: { type: array, references: User }
  d: { type: boolean, references: User }
  e: { type: integer, references: { column: id } }`,
    });

    expect(message).toMatch(/ticket\.yaml:2:\d+ +field "a": .* "Usr"\. Did you mean "User"\?/);
    expect(message).toMatch(/ticket\.yaml:3:\d+ +field "b": User has no column "nme"/);
    expect(message).toContain('field "c": references belongs on the items of an array.');
    expect(message).toContain('field "d": references does not apply to type boolean.');
    expect(message).toContain('field "e": references needs a model');
    expect(() => field.integer().references(class {} as never)).toThrow('references(() => User)');
  });
});

describeEachDatabase('a refusal of the database', (dialect) => {
  it('brings the form back, and blames only a field that holds the value', async () => {
    const { as } = await openHelpDesk(
      helpDesk(
        `
page: { route: /, controller: TestController@page }
join: { route: /, method: POST, controller: TestController@join, request: join, form: page }`,
        `page() { return this.renderHtml(200, {}, '/page', null); }
        async join({ dto }) {
          if (dto.assigneeId) await Ticket.create({ title: 'a', assigneeId: dto.assigneeId });
          if (dto.rename) await User.where('id', 1).update({ name: dto.name.trim() });
          const name = dto.projectName ?? dto.company ?? dto.project?.name ?? 'P1';
          await Project.create({ name, teamId: 1 });
        }`,
        {
          'views/page.eta': "<%= it.form('join') %>",
          'config/requests/join.yaml': `properties:
  name: { type: string }
  company: { type: string }
  projectName: { type: string }
  project: { type: object, properties: { name: { type: string } } }
  rename: { type: boolean }
  assigneeId: { type: integer }`,
        },
      ),
      {},
      dialect,
    );
    const send = (form: Record<string, any>) => as('', 'text/html').post('/', { form });
    const blamed = async (form: Record<string, any>) => {
      const { status, text } = await send(form);
      expect(status).toBe(422);
      return /id="join-([\w-]+)-error">[\w ]+ is already taken/.exec(text)?.[1];
    };

    expect(await blamed({ name: 'Kim', company: 'P1' })).toBe('company');
    expect(await blamed({ name: 'P1', projectName: 'P1' })).toBe('projectName');
    expect(await blamed({ name: 'P1', project: { name: 'P1' } })).toBe('project-name');
    expect(await blamed({ name: ' Bob ', rename: true })).toBe('name');
    expect(await blamed({ name: 'Kim' })).toBeUndefined();
    expect((await send({ name: 'Kim' })).text).toContain('Another Project has this name already.');

    const { status, text } = await send({ name: 'Kim', assigneeId: 99 });
    expect(status).toBe(422);
    expect(text).toContain('value="Kim"');
    expect(text).toContain('refers to a row that does not exist');
    expect((await as('').post('/', { json: { assigneeId: 99 } })).status).toBe(409);
  });
});

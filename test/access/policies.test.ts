import { describe, expect, it } from 'vitest';
import { generate } from '../cli/generators/generated-app.ts';
import { appFolder, bootError, closeAndReadLog } from '../helpers/boot-app.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { helpDesk, ids, openHelpDesk, POLICIES, policyOf, statementsOf } from './help-desk.ts';

const ROUTES = `
signed_in:
  filters: [auth]
  routes:
    tickets:
      resource: tickets
      controller: TestController
      load: Ticket
      can: true
      actions: { update: { request: ticket } }
    nested: { route: '/projects/{projectId}/tickets/{id}', controller: TestController@show, load: [Project, Ticket], can: update }
    watch: { route: '/watch/{id}', controller: TestController@watch, load: Ticket, can: update }
    cached: { route: '/cached/{id}', controller: TestController@constant, load: Ticket, can: view, cache: 60 }
    asking: { route: /asking, controller: TestController@index, public: true, cache: 60 }
home: { route: /, controller: TestController@constant, public: true, cache: 60 }`;

const ACTIONS = `
async index(request) {
  const tickets = await request.withAbilities(request.allowed(Ticket), 'update').orderBy('id').get();
  return this.renderHtml(200, { tickets }, '/list', null);
}
show(request) { return request.provided.ticket; }
watch(request) { this.app.registry.set('watching', request); }
constant() { return 'the same'; }
${['new', 'create', 'edit', 'update', 'destroy'].map((name) => `${name}() { return '${name}'; }`).join('\n')}`;

const FILES = {
  ...POLICIES,
  'config/requests/ticket.yaml': 'properties:\n  title: { type: string, required: true }',
  'views/list.eta':
    "<%= it.tickets.map((ticket) => ticket.id + (ticket.canUpdate ? ' edit' : '')).join() %>",
};
const APP = helpDesk(ROUTES, ACTIONS, FILES);

describeEachDatabase('a rule', (dialect) => {
  it('gives one answer for a list, a record, a loaded ability and a route', async () => {
    const { app, as, Ticket, Project, tickets, ann, bob, ada, zoe } = await openHelpDesk(
      APP,
      {},
      dialect,
    );
    const expected = [
      [ann, { view: [1, 2, 4], update: [1], delete: [] }],
      [bob, { view: [1, 2, 4], update: [2], delete: [] }],
      [ada, { view: [1, 2, 4], update: [1, 2, 4], delete: [1, 2, 4] }],
      [zoe, { view: [3, 4], update: [3, 4], delete: [] }],
      [undefined, { view: [4], update: [], delete: [] }],
    ] as const;
    const requests = {
      view: ['GET', ''],
      update: ['GET', '/edit'],
      delete: ['DELETE', ''],
    } as const;

    for (const [user, abilities] of expected) {
      const access = app.policies.for(user);
      const rows = await access
        .withAbilities(Ticket.orderBy('id'), 'view', 'update', 'delete')
        .get();
      for (const [ability, allowed] of Object.entries<readonly number[]>(abilities)) {
        const [method, suffix] = requests[ability as 'view'];
        expect(ids(await access.allowed(Ticket, ability).orderBy('id').get())).toEqual(allowed);
        for (const [index, ticket] of tickets.entries()) {
          const may = allowed.includes(ticket.id);
          const refusal = (abilities.view as readonly number[]).includes(ticket.id) ? 403 : 404;
          const response = await as(user?.name ?? '').request(
            method,
            `/tickets/${ticket.id}${suffix}`,
          );
          expect({
            can: await access.can(ability, ticket),
            loaded: rows[index][`can${ability[0]?.toUpperCase()}${ability.slice(1)}`],
            status: response.status,
          }).toEqual({ can: may, loaded: may, status: may ? 200 : refusal });
        }
      }
    }

    const anns = app.policies.for(ann);
    const escaping = anns.allowed(Ticket).where('id', 1).orWhere('teamId', 2).orWhere('id', 5);
    expect(ids(await escaping.orderBy('id').get())).toEqual([1, 4]);
    expect(await anns.allowed(Ticket, 'delete').orWhere('id', 1).count()).toBe(0);
    expect(await anns.allowed(Ticket, 'update').orWhere('id', '>', 0).update({ title: 'x' })).toBe(
      1,
    );
    const project = await Project.with('tickets', (rows: any) =>
      anns.withAbilities(rows, 'update').limit(2),
    ).find(1);
    const zoes = () => app.policies.for(zoe).allowed(Ticket);
    expect((await Project.with('tickets', zoes).find(1)).tickets).toEqual([]);
    expect(project.toJSON().tickets).toMatchObject([{ canUpdate: true }, { canUpdate: false }]);
  });
});

describe('can', () => {
  it('refuses before the guard, and hides what may not be viewed', async () => {
    const { as } = await openHelpDesk(APP);
    const answer = async (name: string, path: string) => (await as(name).get(path)).json();
    const update = async (name: string) => (await as(name).put('/tickets/1', { json: {} })).status;

    expect([await update('Ann'), await update('Bob'), await update('Zoe')]).toEqual([
      400, 403, 404,
    ]);
    expect(await answer('Bob', '/tickets/1/edit')).toMatchObject({ code: 'E_NOT_ALLOWED' });
    expect(await answer('Zoe', '/tickets/1')).toEqual(await answer('Zoe', '/tickets/99'));
    for (const [name, status] of Object.entries({ Ann: 200, Zoe: 403, nobody: 403 })) {
      expect((await as(name).get('/tickets/new')).status).toBe(status);
      expect((await as(name).post('/tickets')).status).toBe(status);
    }
    // Ada may update ticket 4, but not view its project.
    const absent = await answer('Ada', '/projects/9/tickets/4');
    expect(absent).toMatchObject({ status: 404 });
    expect(await answer('Ada', '/projects/2/tickets/4')).toEqual(absent);
    expect(await answer('Ada', '/projects/2/tickets/9')).toEqual(absent);
    expect(await answer('Zoe', '/projects/2/tickets/4')).toMatchObject({ id: 4 });
  });

  it('lists rows with their abilities in one query, and shares no page that asked', async () => {
    const { as } = await openHelpDesk(APP, {
      settings: { cache: { enabled: true, storage: 'memory' } },
    });

    const statements = await statementsOf(() => as('Ann').get('/tickets'));
    expect(statements.filter((sql) => sql.includes('from "tickets"'))).toHaveLength(1);

    await expect.poll(async () => (await as('Ann').get('/')).headers['x-cache']).toBe('HIT');
    for (let round = 0; round < 3; round++) {
      expect((await as('Ann').get('/asking')).text).toBe('1 edit,2,4');
      expect((await as('Bob').get('/asking')).text).toBe('1,2 edit,4');
      expect((await as('Ann').get('/cached/1')).headers['x-cache']).toBe('MISS');
      expect((await as('Zoe').get('/cached/1')).status).toBe(404);
    }
  });

  it('warns of a list whose action has filtered nothing', async () => {
    const forgetful = 'all: { route: /all, controller: TestController@constant, can: Ticket.view }';
    const { app, as } = await openHelpDesk(helpDesk(`${ROUTES}\n${forgetful}`, ACTIONS, FILES), {
      settings: {
        logging: { destination: 'file', file: 'test.log', format: 'json', level: 'warn' },
      },
    });

    for (const path of ['/tickets', '/tickets/1', '/all']) await as('Ann').get(path);

    const warnings = (await closeAndReadLog(app)).filter(({ msg }) =>
      msg?.includes('never called'),
    );
    expect(warnings).toMatchObject([{ msg: expect.stringContaining('route "all"') }]);
  });

  it('can be asked again while a response stays open', async () => {
    const { app, as, Ticket, ann, ada } = await openHelpDesk(APP);
    await as('Ann').get('/watch/1');
    const request = app.registry.get('watching');
    const verdicts = () =>
      Promise.all([ann, ada, null].map((user) => app.policies.stillAllows(request, user)));

    expect(await verdicts()).toEqual([true, true, false]);
    await Ticket.where('id', 1).update({ authorId: 2 });
    expect(await verdicts()).toEqual([false, true, false]);
    await Ticket.where('id', 1).delete();
    expect(await verdicts()).toEqual([false, false, false]);
    expect(await app.policies.for(ada).can('update', await Ticket.withTrashed().find(1))).toBe(
      true,
    );
  });
});

describe('a policy', () => {
  it('can build on another, and allows nothing by accident', async () => {
    const rules = `view: (user, rows, access) => rows.whereHas('project', () => access.allowed(models.Project)),
      forgets: () => {}, truthy: (user) => user.name, waits: async () => { throw new Error('late'); },
      joins: (user, rows) => rows.join(models.User, 'users.id', 'tickets.authorId'),
      limits: (user, rows) => rows.limit(1), strays: () => models.User.query(),
      misspells: (user, rows) => rows.where('teamId', user.team)`;
    const { app, Ticket, Tag, tickets, zoe } = await openHelpDesk(
      helpDesk('', '', { ...POLICIES, 'app/policies/ticket-policy.js': policyOf('Ticket', rules) }),
    );
    const access = app.policies.for(zoe);

    expect(ids(await access.allowed(Ticket).orderBy('id').get())).toEqual([3, 4]);
    expect(await access.allowed(class extends Ticket {}).count()).toBe(2);
    for (const [ability, subject, message] of [
      ['forgets', tickets[2], 'Ticket.forgets must give true, false or a filter'],
      ['truthy', tickets[2], 'and not "Zoe"'],
      ['waits', tickets[2], 'and not a promise'],
      ['joins', tickets[2], 'cannot use join()'],
      ['limits', tickets[2], 'cannot use limit()'],
      ['strays', tickets[2], 'cannot be a query on User'],
      ['misspells', tickets[2], 'has the value undefined'],
      ['veiw', tickets[2], 'no ability "veiw". Did you mean "view"?'],
      ['constructor', tickets[2], 'no ability "constructor"'],
      ['view', Tag, 'Tag has no policy'],
      ['view', null, 'was given null'],
      ['view', Ticket.query(), 'not a query'],
    ]) {
      await expect(access.can(ability, subject)).rejects.toMatchObject({
        code: 'E_INVALID_POLICY',
        message: expect.stringContaining(message),
      });
    }
    expect(() => app.policies.for(Promise.resolve(null))).toThrow('Await it first');
  });

  it('that filters rows is never passed by asking about the whole model', async () => {
    const { app, Ticket, ann } = await openHelpDesk(APP);

    await expect(app.policies.for(ann).can('update', Ticket)).rejects.toThrow(
      'ask it about a record',
    );
  });
});

describe('boot', () => {
  it('stops for a record that is not loaded, also where its rule builds on another', async () => {
    const view =
      "view: (user, rows, access) => rows.whereHas('project', () => access.allowed(models.Project))";
    const route = "one: { route: '/{id}', controller: TestController@show, can: Ticket.view }";
    const files = { ...POLICIES, 'app/policies/ticket-policy.js': policyOf('Ticket', view) };

    expect(await bootError(helpDesk(route, 'show() {}', files))).toContain('Add load: Ticket.');
  });

  it('stops for a missing policy or ability, and under strict for an unchecked route', async () => {
    const mistakes = [
      ['load: Tag, can: view', 'Tag has no policy. Run "neuron policy:generate Tag".'],
      ['load: Ticket, can: updat', 'no ability "updat". Did you mean "update"?'],
      ['can: update', '"can" needs a model'],
      ['can: Tiket.view', 'needs the model "Tiket"'],
      ['can: Ticket.update', 'takes rows, so it needs a record'],
      ['can: Ticket.view', 'takes rows, so it needs a record'],
      ['load: Ticket, can: true', 'knows only the seven actions'],
      ['load: Ticket, can: view, public: true', 'both "can" and "public"'],
      ['load: Ticket, can: [view, update]', '"can" must be an ability'],
      ['load: Ticket', 'policies.strict is on'],
      ['can: false', 'policies.strict is on'],
      ['public: true, request: tag', 'its input refers to a model, but Tag has no policy'],
    ];
    const routes = mistakes.map(
      ([keys], index) =>
        `r${index}: { route: '/r${index}/{id}', controller: TestController@constant, ${keys} }`,
    );
    const tag = {
      'config/requests/tag.yaml': 'properties:\n  tag: { type: integer, references: Tag }',
    };

    const message = await bootError(helpDesk(routes.join('\n'), ACTIONS, { ...FILES, ...tag }), {
      settings: { policies: { strict: true }, openapi: { enabled: true } },
    });

    const lines = message.split('\n').slice(1).filter(Boolean);
    for (const [index, [, expected]] of mistakes.entries()) {
      expect(lines.find((line) => line.includes(`routes.yaml:${index + 2}:`))).toContain(expected);
    }
    expect(lines.filter((line) => !line.includes('routes.yaml'))).toEqual([]);
  });

  it('names a file that holds no policy, or a second one', async () => {
    const message = await bootError({
      ...APP,
      'app/policies/a.js': 'export const forgotten = 1;',
      'app/policies/b.js': policyOf('Tag', 'update: () => true'),
      'app/policies/z.js': policyOf('User', 'view: () => true'),
    });

    expect(message).toMatch(/a\.js +its default export must be policy\(/);
    expect(message).toMatch(/b\.js +the policy of Tag needs a function for "view"/);
    expect(message).toMatch(/z\.js +User has a policy already/);
  });
});

it('mvc:routes:list shows who may reach each route', async () => {
  const open = 'open: { route: /open, controller: TestController@constant }';
  const folder = appFolder(helpDesk(`${ROUTES}\n${open}`, ACTIONS, FILES));

  const { output } = await generate(folder, 'mvc:routes:list');

  expect(output).toMatch(/Action +Access/);
  expect(output).toMatch(/ticket_destroy .* auth, Ticket\.delete/);
  expect(output).toMatch(/ticket_new .* auth, Ticket\.create/);
  expect(output).toMatch(/home .* public/);
  expect(output).toMatch(/open .* unchecked/);
});

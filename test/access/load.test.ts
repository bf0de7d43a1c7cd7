import { describe, expect, it } from 'vitest';
import { bootError } from '../helpers/boot-app.ts';
import { helpDesk, openHelpDesk, statementsOf } from './help-desk.ts';

const SHOW = 'controller: TestController@show';
const ACTIONS = ['show', 'index', 'new', 'create', 'edit', 'update', 'destroy']
  .map((name) => `${name}(request) { return { ...request.provided }; }`)
  .join('\n');

const PINS = `import { column, hasMany, hasManyThrough, model, morphTo } from 'neuron-mvc';
export class Room extends model('rooms', { id: column.id() }) {
  static relations = { walls: hasMany(() => Wall), pins: hasManyThrough(() => Pin, 'walls.pins') };
}
export class Wall extends model('walls', { id: column.id(), roomId: column.integer() }) {
  static relations = { pins: hasMany(() => Pin, { as: 'holder' }) };
}
export class Board extends model('boards', { id: column.id() }) {}
export class Pin extends model('pins', { id: column.id(), holderId: column.integer(), holderType: column.string() }) {
  static relations = { holder: morphTo(() => ({ boards: Board, walls: Wall })) };
}`;

async function open(routes: string, files = {}) {
  const desk = await openHelpDesk(helpDesk(routes, ACTIONS, files), {
    settings: { logging: { level: 'fatal' } },
  });
  const client = desk.as('Ann');
  const get = async (path: string) => (await client.get(path)).json<any>();
  const statuses = (...paths: string[]) =>
    Promise.all(paths.map(async (path) => (await client.get(path)).status));
  return { ...desk, client, get, statuses };
}

describe('load', () => {
  it('finds a record by its key or another column, with relations, or answers 404', async () => {
    const { get, statuses, tickets } = await open(`
a: { route: '/a/{id}', ${SHOW}, load: Ticket }
b: { route: '/b/{title}', ${SHOW}, load: { model: Ticket, column: title, with: [author, project.tickets] } }
c: { route: '/c/{authorId}', ${SHOW}, load: { model: Ticket, parameter: authorId, as: issue, with_trashed: true } }`);

    expect(await get('/a/2')).toMatchObject({ ticket: { title: 'second' } });
    expect((await get('/b/third')).ticket).toMatchObject({
      author: { name: 'Zoe' },
      project: { tickets: [{ id: 3 }, { id: 4 }] },
    });
    await tickets[3].delete();
    expect(await get('/c/4')).toMatchObject({ issue: { title: 'fourth' } });
    const missing = [
      '/a/4',
      '/a/9',
      '/a/abc',
      '/a/1.5',
      `/a/${'9'.repeat(30)}`,
      '/b/none',
      '/b/%00',
    ];
    expect(await statuses(...missing)).toEqual(missing.map(() => 404));
  });

  it('gives a resource its record on the four routes that have one, and its parent on all', async () => {
    const { client, get, statuses } = await open(`
project:
  prefix: /projects/{project}
  load: Project
  routes:
    tickets:
      resource: tickets
      controller: TestController
      load: Ticket
      actions: { edit: { load: { model: Ticket, with: author } } }`);
    const base = '/projects/1/tickets';

    const names = async (method: 'GET' | 'POST' | 'PUT' | 'DELETE', path = '') =>
      Object.keys((await client.request(method, base + path)).json()).join();
    expect([await names('GET'), await names('GET', '/new'), await names('POST')]).toEqual(
      Array(3).fill('project'),
    );
    for (const method of ['GET', 'PUT', 'DELETE'] as const) {
      expect(await names(method, '/1')).toBe('project,ticket');
    }
    expect((await get(`${base}/1/edit`)).ticket.author.name).toBe('Ann');
    expect(await statuses(`${base}/3`, `${base}/5`, '/projects/9/tickets')).toEqual([
      404, 404, 404,
    ]);
  });

  it('keeps a child to its parent, however the two are related', async () => {
    const { statuses, tickets } = await open(`
unloaded: { route: '/a/{project_id}/tickets/{id}', ${SHOW}, load: Ticket }
segment: { route: '/projects/{id}/{ticketId}', ${SHOW}, load: Ticket }
chosen: { route: '/b/{member}/{id}', ${SHOW}, load: [{ model: Ticket, parent: assignee }, { model: User, as: member }] }
down: { route: '/c/{ticketId}/{id}', ${SHOW}, load: [Ticket, Tag] }
up: { route: '/d/{tagId}/{id}', ${SHOW}, load: [Tag, Ticket] }
free: { route: '/e/{projectId}/{id}', ${SHOW}, load: [Project, { model: Ticket, parent: false }] }`);
    await tickets[1].relation('tags').create({ name: 'bug' });

    const belonging = ['/a/1/tickets/2', '/projects/2/3', '/b/2/1', '/c/2/1', '/d/1/2', '/e/2/1'];
    const strays = [
      '/a/2/tickets/2',
      '/a/x/tickets/5',
      '/projects/1/3',
      '/b/1/1',
      '/c/1/1',
      '/d/1/1',
    ];
    expect(await statuses(...belonging)).toEqual(belonging.map(() => 200));
    expect(await statuses(...strays)).toEqual(strays.map(() => 404));
  });

  it('tells apart the parents of a polymorphic child, and follows a relation through another', async () => {
    const { statuses } = await open(
      `
up: { route: '/a/{boardId}/{id}', ${SHOW}, load: [Board, Pin] }
down: { route: '/b/{wallId}/{id}', ${SHOW}, load: [Wall, Pin] }
far: { route: '/c/{roomId}/{id}', ${SHOW}, load: [Room, Pin] }`,
      {
        'app/models/pins.js': PINS,
        'app/initializers/pins.js': `import { Board, Pin, Room, Wall } from '../models/pins.js';
export default class { async run() {
  await Room.createMany([{}, {}]);
  await Board.create({});
  await (await Wall.create({ roomId: 1 })).relation('pins').create({});
  await Pin.create({ holderType: 'boards', holderId: 1 });
} }`,
      },
    );

    expect(await statuses('/a/1/2', '/b/1/1', '/c/1/1')).toEqual([200, 200, 200]);
    expect(await statuses('/a/1/1', '/b/1/2', '/c/1/2', '/c/2/1')).toEqual([404, 404, 404, 404]);
  });

  it('never replaces what a filter gave', async () => {
    const { statuses } = await open(`a: { route: '/{id}', ${SHOW}, load: Project, filters: own }`, {
      'app/filters/own.js': 'export default () => ({ project: { id: 1 } });',
    });

    expect(await statuses('/2')).toEqual([500]);
  });

  it('runs for a form that is shown again, and not for a page from the cache', async () => {
    const { as } = await openHelpDesk(
      helpDesk(
        `
edit: { route: '/{id}/edit', controller: TestController@edit, load: Ticket, cache: 60, filters: open }
update: { route: '/{id}', method: POST, controller: TestController@update, load: Ticket, form: edit }`,
        `edit(request) { return request.provided.ticket.title; }
        update(request) { request.provided.ticket.title = 'spoilt'; throw new neuron.FieldError('', 'No.'); }`,
        { 'app/filters/open.js': 'export default () => {};' },
      ),
      { settings: { cache: { enabled: true, storage: 'memory' } } },
    );
    const client = as('Ann', 'text/html');

    expect(await client.post('/2', { form: {} })).toMatchObject({ status: 422, text: 'second' });
    await expect.poll(async () => (await client.get('/1/edit')).headers['x-cache']).toBe('HIT');
    expect(await statementsOf(() => client.get('/1/edit'))).toEqual([]);
  });

  it('stops boot for each mistake, with its line', async () => {
    const mistakes = [
      [
        '/{id}',
        'Tiket',
        'no file under app/models exports the model "Tiket". Did you mean "Ticket"?',
      ],
      ['/{slug}', 'Ticket', 'has no {ticketId} to load the Ticket by'],
      ['/{id}', '{ model: Ticket, column: titel }', 'Ticket has no column "titel". Did you mean'],
      ['/{id}', '{ model: Ticket, with: autor }', 'Ticket has no relation "autor". Did you mean'],
      ['/{id}', '{ model: Ticket, by: title }', 'unknown key "by"'],
      ['/{id}', '{ as: ticket }', '"load" needs a model'],
      ['/{id}', 'User', 'request.provided.user cannot come from the path'],
      ['/{id}', '[Ticket, Ticket]', 'it loads "ticket" twice'],
      ['/{id}', '{ model: Ticket, parent: project }', 'no record is loaded before it'],
      ['/{member}/{id}', '[{ model: User, as: member }, Ticket]', '"author" or "assignee"'],
      ['/{tagId}/{id}', '[Tag, Project]', 'nothing says how the Project belongs to the Tag'],
      ['/{project}/{id}', 'Ticket', '{project} names a parent of the Ticket'],
      ['/users/{userId}/{id}', 'Ticket', '{userId} names a parent of the Ticket'],
    ];
    const routes = mistakes.map(
      ([path, load], index) => `r${index}: { route: '/r${index}${path}', ${SHOW}, load: ${load} }`,
    );

    const lines = (await bootError(helpDesk(routes.join('\n'), ACTIONS))).split('\n');

    for (const [index, [, , message]] of mistakes.entries()) {
      expect(lines.find((line) => line.includes(`routes.yaml:${index + 2}:`))).toContain(message);
    }
  });
});

import { join } from 'node:path';
import { HttpResponse, transaction, withTenant } from 'neuron-mvc';
import { bootForTest } from 'neuron-mvc/testing';
import { describe, expect, it } from 'vitest';
import { appFolder, bootError, closeAndReadLog } from '../../helpers/boot-app.ts';
import { openStream, ROOMS, SOON, serveLive } from './live-app.ts';

const GUARDED = {
  'config/routes.yaml': `routes:
  room_events: { route: '/rooms/{id}/events', live: 'room:{id}', filters: [auth], load: Room, can: view }`,
  'app/filters/auth.js': `import { enterTenant, Unauthorized } from 'neuron-mvc';
    export default ({ headers }) => {
      if (!headers['x-user']) throw new Unauthorized();
      if (headers['x-tenant']) enterTenant(Number(headers['x-tenant']));
      return { user: { id: Number(headers['x-user']) } };
    };`,
  'app/models/room.js': `import { column, model } from 'neuron-mvc';
    export class Room extends model('rooms', { id: column.id(), ownerId: column.integer() }) {}`,
  'app/policies/room-policy.js': `import { policy } from 'neuron-mvc/policies';
    import { Room } from '../models/room.js';
    export default policy(Room, { view: (user, rows) => rows.where('ownerId', user.id) });`,
  'app/migrations/20260101000000-rooms.js': `import { column } from 'neuron-mvc';
    export const up = (schema) => schema.createTable('rooms', { id: column.id(), ownerId: column.integer() });
    export const down = () => {};`,
};

async function serveGuarded(live = {}) {
  const settings = {
    system: { plugins: ['live', 'policies'] },
    policies: { strict: true },
    database: { url: 'sqlite::memory:' },
  };
  const { app, url } = await serveLive(live, GUARDED, { settings });
  await app.migrate();
  const { Room } = await import(join(app.basePath, 'app/models/room.js'));
  const rooms = [await Room.create({ ownerId: 1 }), await Room.create({ ownerId: 2 })];
  const as = (user: number | '', room = 1, headers = {}) =>
    openStream(`${url}/rooms/${room}/events`, { 'x-user': String(user), ...headers });
  return { app, rooms, as };
}

describe('a live route', () => {
  it('stands behind its filters and policy, and ends for a viewer who loses access', async () => {
    const { app, rooms, as } = await serveGuarded({ recheck: 0.3 });
    expect([(await as('')).status, (await as(2)).status]).toEqual([401, 404]);
    const [loser, keeper] = [await as(1), await as(2, 2)];
    expect([loser.status, keeper.status]).toEqual([200, 200]);
    await rooms[0].update({ ownerId: 2 });
    await Promise.all([loser.ends(), keeper.ends()]);
    await app.live.publish('room:2', 'between two connections');
    expect((await as(1, 1, { 'last-event-id': loser.lastId })).status).toBe(404);
    await (await as(2, 2, { 'last-event-id': keeper.lastId })).receives('between two connections');
  });

  it('keeps to its tenant, also in a replay, and sends only what was committed', async () => {
    const { app, as } = await serveGuarded();
    const cursor = app.live.cursor();
    const open = (headers = {}) =>
      Promise.all(['1', '2', ''].map((id) => as(1, 1, { 'x-tenant': id, ...headers })));
    const streams = await open();
    const undone = transaction(async () => {
      await app.live.publish('room:1', 'rolled back');
      throw new Error('undo');
    });
    await expect(undone).rejects.toThrow('undo');
    await transaction(async () => {
      await withTenant(1, () => app.live.publish('room:1', 'one'));
      await withTenant('2', () => app.live.publish('room:1', 'two'));
      await app.live.publish('room:1', 'none');
      expect(app.live.cursor()).toBe(cursor);
    });
    for (const [one, two, none] of [streams, await open({ 'last-event-id': cursor })]) {
      await Promise.all([one!.receives('one'), two!.receives('two'), none!.receives('none')]);
    }
  });

  it('caps the streams of a user, and those of the process', async () => {
    const { as } = await serveGuarded({ max_streams_per_client: 2, max_streams: 3 });
    const first = await as(1);
    const others = [await as(1), await as(1), await as(2, 2), await as(2, 2)];
    expect(others.map(({ status }) => status)).toEqual([200, 429, 200, 503]);
    first.close();
    await expect.poll(async () => (await as(1)).status, SOON).toBe(200);
  });

  it('counts guests by network, and no HEAD request', async () => {
    const settings = { server: { trust_proxy: true } };
    const { url } = await serveLive({ max_streams_per_client: 1 }, ROOMS, { settings });
    const from = async (ip: string) =>
      (await openStream(`${url}/rooms/1/events`, { 'x-forwarded-for': ip })).status;
    const statuses = [await from('fd00::1'), await from('fd00::2'), await from('fd01::1')];
    expect(statuses).toEqual([200, 429, 200]);
    expect((await fetch(`${url}/rooms/1/events`, { method: 'HEAD' })).status).toBe(200);
    await expect.poll(() => from('127.0.0.1'), SOON).toBe(200);
  });

  it('sends text as text, and lets no parameter reach into another channel', async () => {
    const { app, url } = await serveLive();
    const stream = await openStream(`${url}/rooms/caf%C3%A9/events`);
    const text = 'a\n\nevent: reload\r\ndata: 😀 \u2028\ud800';
    await app.live.publish('room:café', text);
    await stream.receives(text);
    expect((await openStream(`${url}/rooms/1%3Astaff/events`)).status).toBe(404);
  });

  it('beats, moves the cursor of a quiet channel on, and ends at a stop', async () => {
    const { app, url } = await serveLive({ heartbeat: 0.05 });
    const stream = await openStream(`${url}/rooms/1/events`);
    expect(stream.response.headers).toMatchObject({
      'content-type': 'text/event-stream',
      'cache-control': 'no-store, no-transform',
      'x-accel-buffering': 'no',
    });
    await app.live.publish('room:2');
    await expect.poll(() => stream.frames, SOON).toBeGreaterThan(6);
    expect(stream).toMatchObject({ lastId: app.live.cursor(), events: [], hasEnded: false });
    const log = await closeAndReadLog(app);
    await stream.ends();
    expect(stream.response.complete).toBe(true);
    expect(log.filter(({ level }) => /warn|error|40|50/.test(level))).toEqual([]);
  });

  it.each([
    ['a whole window behind', { keep: 5 }],
    ['still for a heartbeat', { heartbeat: 0.05 }],
  ])('drops a reader that is %s', async (_, live) => {
    const limits = { max_event_size: '1mb', max_streams: 1 };
    const { app, url } = await serveLive({ ...live, ...limits });
    const slow = await openStream(`${url}/rooms/1/events`);
    slow.response.pause();
    for (let n = 0; n < 40; n++) await app.live.publish('room:1', 'x'.repeat(500_000));
    const next = async () => (await openStream(`${url}/rooms/2/events`)).status;
    await expect.poll(next, SOON).toBe(200);
    slow.response.resume();
    await slow.ends();
    expect(slow.events.length).toBeLessThan(40);
  });

  it('stops boot for each mistake, with its line', async () => {
    const routes = `routes:
  a: { route: '/a/{id}', live: 'a:{idd}' }
  b: { route: /b, method: POST, live: b }
  c: { route: /c, live: 'c:{' }
  d: { route: /d, live: d, controller: HttpCodes@code404 }`;
    const settings = { system: { plugins: ['live'] } };
    const message = await bootError({ 'config/routes.yaml': routes }, { settings });
    expect(message).toMatch(
      /routes.yaml:2:\d+.*names \{idd\}, which the path lacks. Did you mean "id"/,
    );
    expect(message).toMatch(/:3:.*takes only GET/);
    expect(message).toMatch(/:4:.*must name a channel/);
    expect(message).toMatch(/:5:.*in place of a controller/);
  });

  it('is an event stream in the OpenAPI document', async () => {
    const { app } = await serveLive({}, ROOMS, { settings: { openapi: { enabled: true } } });
    const { paths } = (await app.inject('/openapi.json')).json();
    expect(Object.keys(paths)).toEqual(['/rooms/{id}/events']);
    expect(paths['/rooms/{id}/events'].get.responses[200].content).toHaveProperty(
      'text/event-stream',
    );
  });
});

describe('publish', () => {
  it('refuses what it cannot send, and shows a test the rest', async () => {
    const folder = appFolder({ 'config/neuron.yaml': 'system: { plugins: [live] }' });
    const { app, publishedEvents } = await bootForTest({ config: join(folder, 'config'), env: {} });
    for (const channel of ['', 7, undefined, 'x'.repeat(256)])
      await expect(app.live.publish(channel as never)).rejects.toThrow('the name of a channel');
    await expect(app.live.publish('a', { id: 1n })).rejects.toThrow(/"a" cannot be.*BigInt/);
    await expect(app.live.publish('a', () => {})).rejects.toThrow('it is a function');
    await expect(app.live.publish('a', 'é'.repeat(9000))).rejects.toThrow('has 18002 bytes');
    await app.live.publish('a', { at: new Date(0) });
    await withTenant(7, () => app.live.publish('b'));
    expect(await publishedEvents()).toEqual([
      { channel: 'a', data: { at: '1970-01-01T00:00:00.000Z' } },
      { channel: 'b', data: null, tenant: '7' },
    ]);
  });
});

describe('a page', () => {
  const PAGES = {
    ...ROOMS,
    'views/url.eta': `<%= it.live.url('room_events', { id: 1 }) %>|<%= it.flash.notice %>`,
    'views/tag.eta': `<%= it.live(it.id, it.route, { id: 1 }, { nonce: 'n"1' }) %>`,
  };
  async function servePages(settings = {}) {
    const setup = (app: any) => {
      app.route({ route: '/busy', view: 'url' }, () => app.live.publish('room:1', 'meanwhile'));
      app.route({ route: '/cached', view: 'url', cache: { ttl: 1, stale: 60 } }, () => ({}));
      app.route({ route: '/tag', view: 'tag' }, ({ query }: any) => ({ ...query }));
      app.route({ route: '/flash' }, ({ session }: any) => session.flash('notice', 'Saved.'));
      app.route(
        { route: '/token' },
        ({ session }: any) => new HttpResponse(200, session.csrfToken()),
      );
    };
    return serveLive({}, PAGES, { setup, settings });
  }

  it('carries a cursor from before its action ran', async () => {
    const { app, url } = await servePages();
    const [address] = (await app.inject('/busy')).body.split('|');
    await (await openStream(url + address)).receives('meanwhile');
  });

  it('is cached with its cursor, also when it is renewed in the background', async () => {
    const { app } = await servePages();
    const visit = (headers = {}) => app.inject({ url: '/cached', headers });
    await expect.poll(async () => (await visit()).headers['x-cache'], SOON).toBe('HIT');
    await app.live.publish('room:1');
    const fresh = `/rooms/1/events?cursor=${app.live.cursor()}|`;
    const uncached = await visit({ 'neuron-live': 'uncached' });
    expect([uncached.headers['x-cache'], uncached.body]).toEqual(['MISS', fresh]);
    await expect.poll(async () => (await visit()).body, { ...SOON, interval: 100 }).toBe(fresh);
  });

  it('leaves the flash and the session to the visitor, but keeps a new CSRF token', async () => {
    const { app } = await servePages();
    const cookie = String((await app.inject('/flash')).headers['set-cookie']).split(';')[0];
    for (const background of [{ 'neuron-live': 'refresh' }, { accept: 'text/event-stream' }]) {
      const { body, headers } = await app.inject({
        url: '/busy',
        headers: { cookie, ...background },
      });
      expect([body.split('|')[1], headers['set-cookie']]).toEqual(['', undefined]);
    }
    const token = await app.inject({
      url: '/token',
      headers: { cookie, 'neuron-live': 'refresh' },
    });
    const renewed = String(token.headers['set-cookie']).split(';')[0];
    expect(renewed).toMatch(/=v1\./);
    expect((await app.inject({ url: '/busy', headers: { cookie: renewed } })).body).toMatch(
      /\|Saved\.$/,
    );
  });

  it('is fetched again in its own locale', async () => {
    const { app } = await servePages({
      system: { plugins: ['live', 'translations'] },
      translations: { locales: ['en', 'de'] },
    });
    const { body } = await app.inject('/de/tag?route=room_events&id=a');
    expect(body).toContain('&quot;page&quot;:&quot;/de/tag?');
  });

  it('gets a small script under the path of the site, and names a mistake', async () => {
    const { app } = await servePages({
      system: { plugins: ['live'], url: 'http://localhost/shop' },
    });
    const { body } = await app.inject('/tag?route=room_events&id=a"b');
    expect(body).toContain(' nonce="n&quot;1" ');
    expect(body).toMatch(
      /a\\&quot;b.*&quot;\/shop\/rooms\/1\/events\?cursor=.*&quot;\/shop\/tag\?/,
    );
    const url = /src="(\/shop[^"]*)"/.exec(body)![1]!;
    const script = await app.inject({ url, headers: { 'accept-encoding': 'gzip' } });
    expect(script.headers['cache-control']).toContain('immutable');
    expect(script.rawPayload.length).toBeLessThan(7000);
    const old = await app.inject('/_neuron/live.js?v=old');
    expect([old.headers['cache-control'], old.body]).toEqual([
      'no-store',
      expect.stringContaining('EventSource'),
    ]);

    await app.inject('/tag?route=room_event&id=a');
    await app.inject('/tag?route=room_events&id=%23a');
    expect(JSON.stringify(await closeAndReadLog(app))).toMatch(
      /Did you mean \\"room_events.*id of an element/,
    );
  });
});

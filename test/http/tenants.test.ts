import { once } from 'node:events';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { acrossTenants, column, currentTenant, HttpResponse, model, withTenant } from 'neuron-mvc';
import { job } from 'neuron-mvc/jobs';
import { currentAmbient, runWithoutListening } from 'neuron-mvc/plugin';
import { expect, it, onTestFinished, vi } from 'vitest';
import { SOON } from '../cache/support/caches.ts';
import { bootApp, withController } from '../helpers/boot-app.ts';

const Secret = model('desk_secrets', { id: column.id() }, { tenant: 'id' });

const FILES = withController(
  `plain: { route: /plain, controller: TestController@plain, filters: [tenant] }
open: { route: /open, controller: TestController@plain }
cached: { route: /cached, controller: TestController@plain, filters: [tenant], cache: { ttl: 60, stale: 600 } }
late: { route: /late, controller: TestController@late, cache: 60 }
view: { route: /view, controller: TestController@view, filters: [tenant] }`,
  `static runs = 0;
  async plain() { await new Promise(setImmediate); return \`\${neuron.currentTenant()} #\${++TestController.runs}\`; }
  late() { neuron.enterTenant(this.app.registry.get('late')); return this.plain(); }
  view() { return this.renderHtml(200, {}, 'view', null).cache(true); }`,
  {
    'app/filters/tenant.js': `import { enterTenant } from 'neuron-mvc';
      export default async function tenant(request) {
        await new Promise(setImmediate);
        enterTenant(request.headers['x-tenant']);
      }`,
    'views/test/view.eta': '<%= globalThis.tenantInView() %>',
  },
);

async function site() {
  const app = await bootApp(FILES);
  const get = async (url: string, tenant = '') => {
    const { headers, body } = await app.inject({ url, headers: { 'x-tenant': tenant } });
    return [headers['x-cache'], body].filter(Boolean).join(' ');
  };
  return { app, get };
}

it('keeps the tenant of a filter for the rest of that request alone', async () => {
  const { get } = await site();
  const bodies = await Promise.all([get('/plain', 'a'), get('/open'), get('/plain', 'b')]);
  expect(bodies.map((body) => body.split(' ')[0])).toEqual(['a', 'undefined', 'b']);
});

it('keeps cached pages to their tenant, also when they are refreshed', async () => {
  const { get } = await site();
  const both = async () => [await get('/cached', 'a'), await get('/cached', 'b')];
  expect(await both()).toEqual(['MISS a #1', 'MISS b #2']);
  expect(await both()).toEqual(['HIT a #1', 'HIT b #2']);
  const realNow = Date.now;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => realNow() + 61_000);
  onTestFinished(() => clock.mockRestore());
  await expect.poll(() => get('/cached', 'b'), SOON).toBe('HIT b #3');
});

it('stores no page whose action chose the tenant', async () => {
  const { app, get } = await site();
  for (const [index, tenant] of ['a', 'b'].entries()) {
    app.registry.set('late', tenant);
    expect(await get('/late')).toBe(`MISS ${tenant} #${index + 1}`);
  }
});

it('keeps cached views to their tenant', async () => {
  const { get } = await site();
  const tenantInView = vi.fn(currentTenant);
  vi.stubGlobal('tenantInView', tenantInView);
  onTestFinished(() => void vi.unstubAllGlobals());
  const bodies = [];
  for (const tenant of 'abab') bodies.push(await get('/view', tenant));
  expect([bodies.join(''), tenantInView.mock.calls.length]).toEqual(['abab', 2]);
});

it('runs a job for the tenant that enqueued it, and never across tenants', async () => {
  const seen = {};
  const look = job({
    async run(name: string) {
      seen[name] = await Secret.count().then(currentTenant, ({ code }) => code);
    },
  });
  const app = await bootApp(
    { 'config/neuron.yaml': 'system: { plugins: [jobs] }' },
    {
      settings: { database: { url: 'sqlite::memory:' }, jobs: { poll_interval: 0.02 } },
      setup: (booting) => booting.jobs.register('look', look),
    },
  );
  await app.migrate();
  await app.database.kysely.schema.createTable('desk_secrets').addColumn('id', 'integer').execute();
  await withTenant(7, () => app.jobs.enqueue(look, 'one'));
  await withTenant(7, () => acrossTenants(() => app.jobs.enqueue(look, 'all')));
  void runWithoutListening(app);
  await expect.poll(() => seen, SOON).toEqual({ one: 7, all: 'E_NO_TENANT' });
});

it("gives each tenant its own unique keys, and its jobs the application's time zone", async () => {
  const zones = [];
  const digest = job({ run: () => void zones.push(currentAmbient()?.timezone) });
  const app = await bootApp(
    { 'config/neuron.yaml': 'system: { plugins: [jobs], timezone: Asia/Tokyo }' },
    {
      settings: { database: { url: 'sqlite::memory:' }, jobs: { poll_interval: 0.02 } },
      setup: (booting) => booting.jobs.register('digest', digest),
    },
  );
  await app.migrate();
  const enqueue = async () => Boolean(await app.jobs.enqueue(digest, undefined, { unique: 'a' }));
  const added = [await enqueue()];
  for (const id of [1, 2, '1']) added.push(await withTenant(id, enqueue));
  expect(added).toEqual([true, true, true, false]);
  void runWithoutListening(app);
  await expect.poll(() => zones, SOON).toEqual(Array(3).fill('Asia/Tokyo'));
});

it('reads each stream for its own tenant, also behind another on the same connection', async () => {
  const seen = { a: new Set(), b: new Set() };
  async function* rows(tenant: string) {
    for (let count = 0; count < 20; count++) {
      seen[tenant].add(currentTenant());
      await new Promise(setImmediate);
      yield '.'.repeat(100_000);
    }
  }
  const app = await bootApp(FILES, {
    setup: (booting) =>
      booting.route(
        { route: '/export', filters: ['tenant'] },
        ({ headers }) => new HttpResponse(200, Readable.from(rows(headers['x-tenant']))),
      ),
  });
  const { port } = new URL(await app.fastify.listen({ port: 0, host: '127.0.0.1' }));
  const socket = connect(Number(port), '127.0.0.1').resume();
  const ask = (lines: string) => `GET /export HTTP/1.1\r\nHost: a\r\n${lines}\r\n\r\n`;
  socket.write(ask('X-Tenant: a') + ask('X-Tenant: b\r\nConnection: close'));
  await once(socket, 'close');
  expect(seen).toEqual({ a: new Set(['a']), b: new Set(['b']) });
});

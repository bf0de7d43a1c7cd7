import { existsSync, readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { connect, Http404 } from 'neuron-mvc';
import { describe, expect, test } from 'vitest';
import { bootFiles, NOTES } from './test-app.ts';

const MIGRATED = {
  ...NOTES,
  'app/migrations/1-notes.js': `import { column } from 'neuron-mvc';
    export const up = (schema) => schema.createTable('notes', {
      id: column.id(), text: column.string(), source: column.string().default('migration'),
    });`,
  'app/initializers/first-note.js': `import { Note } from '../models/note.js';
    export default class { run() { return Note.create({ text: 'From boot' }); } }`,
};

const notesOf = ({ app }: { app: any }) =>
  app.database.kysely.selectFrom('notes').selectAll().execute();

test('takes settings over the files, in the environment test', async () => {
  const { app } = await bootFiles(
    { 'config/neuron.test.yaml': 'mail: { host: file, port: 25 }' },
    { settings: { mail: { host: 'given' } }, env: { SYSTEM_ENVIRONMENT: 'production' } },
  );

  expect(app.environment).toBe('test');
  expect(app.settings.section('mail')).toEqual({ host: 'given', port: 25 });
});

test("uses none of the application's storages, and writes nothing in its folder", async () => {
  const { app, client } = await bootFiles(
    {
      ...NOTES,
      '.env': 'DATABASE_URL=sqlite:real.db',
      'config/neuron.yaml': `
        logging: { destination: file }
        rate_limit: { enabled: true, global: true, requests: 1 }
        session: { storage: redis, redis_port: 1 }
        events: { broadcasters: [redis], redis_port: 1 }`,
    },
    { setup: (app) => app.route({ route: '/', cache: 60 }, ({ session }) => session.set('a', 1)) },
  );

  expect((await client.get('/')).status).toBe(204);
  expect((await client.get('/')).status).toBe(429);
  expect(readdirSync(app.basePath).sort()).toEqual(
    ['.env', 'app', 'config', 'node_modules', 'package.json'].sort(),
  );
});

test('makes the tables of the models where there are no migrations, and removes them', async () => {
  const booted = await bootFiles(NOTES);
  const file = booted.app.settings.get('database', 'url')!.replace('sqlite:', '');
  expect(await notesOf(booted)).toEqual([]);
  expect(existsSync(file)).toBe(true);

  await booted.close();

  expect(existsSync(dirname(file))).toBe(false);
});

test('refuses to be pointed at a database that exists', async () => {
  const settings = { database: { url: 'sqlite:real.db' } };
  const env = { TEST_DATABASE_URL: 'sqlite:real.db' };

  await expect(bootFiles(NOTES, { settings })).rejects.toThrow('never one that exists');
  await expect(bootFiles(NOTES, { env })).rejects.toThrow('For SQLite, leave it unset');
});

test('reports a mistake as boot does', async () => {
  const files = { ...NOTES, 'config/routes.yaml': 'routes: { a: { route: /, controller: No@a } }' };

  await expect(bootFiles(files)).rejects.toThrow(/routes\.yaml:1:\d+/);
});

test('migrates a new database for each boot, ahead of the initializers', async () => {
  for (const booted of [await bootFiles(MIGRATED), await bootFiles(MIGRATED)]) {
    expect(await notesOf(booted)).toEqual([{ id: 1, text: 'From boot', source: 'migration' }]);
  }
});

describe.for([
  ['PostgreSQL', process.env.TEST_POSTGRES_URL],
  ['MySQL', process.env.TEST_MYSQL_URL],
] as const)('on %s', ([, server]) => {
  test.skipIf(!server)('a test has a database of its own until it ends', async () => {
    const booted = await bootFiles(MIGRATED, { env: { TEST_DATABASE_URL: server } });
    const url = booted.app.settings.get('database', 'url')!;

    expect(url).toMatch(/\/neuron_test_\w{16}$/);
    expect(await notesOf(booted)).toHaveLength(1);
    await booted.close();
    await expect(connect(url)).rejects.toThrow(/does not exist|Unknown database/);
  });
});

test('records events by class and by name, while listeners still run', async () => {
  class OrderPaid {}
  const { app, client, events } = await bootFiles({});
  const heard: object[] = [];
  app.events.addListener(OrderPaid, (event) => heard.push(event));

  await app.events.emit(new OrderPaid());
  await app.events.emit('cart.emptied', { items: 2 });
  await client.get('/missing');

  expect(heard).toHaveLength(1);
  expect(events.of(OrderPaid)[0]).toBe(heard[0]);
  expect(events.of('order.paid')).toHaveLength(1);
  expect(events.of('cart.emptied')).toEqual([{ items: 2 }]);
  expect(events.of(Http404)).toHaveLength(1);
  events.clear();
  expect(events.of(OrderPaid)).toEqual([]);
});

describe('the end of a test', () => {
  let stopping: AbortSignal;

  test('is not yet here', async () => {
    ({ stopping } = (await bootFiles({})).app);
    expect(stopping.aborted).toBe(false);
  });

  test('has closed its application', () => {
    expect(stopping.aborted).toBe(true);
  });
});

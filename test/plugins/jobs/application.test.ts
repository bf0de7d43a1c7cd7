import { join } from 'node:path';
import { sql } from 'kysely';
import {
  acrossTenants,
  boot,
  ConfiguredApplication,
  dto,
  field,
  transaction,
  ValidationError,
  withTenant,
} from 'neuron-mvc';
import { job } from 'neuron-mvc/jobs';
import { bootForTest } from 'neuron-mvc/testing';
import { describe, expect, it } from 'vitest';
import { appFolder, bootError } from '../../helpers/boot-app.ts';
import type { Files } from '../../helpers/temp-folder.ts';
import { pluginSource } from '../plugin-files.ts';
import { recorder, until, useBackend, WITH_JOBS } from './job-app.ts';

const withSettings = (yaml: string) => ({
  'config/neuron.yaml': `${WITH_JOBS['config/neuron.yaml']}${yaml}`,
});
const testApp = (files: Files = {}) =>
  bootForTest({
    config: join(appFolder({ ...WITH_JOBS, ...files }), 'config'),
    env: {},
    settings: { logging: { level: 'fatal' } },
  });

describe('declaring jobs', () => {
  it('stops boot at each mistake, with its file', async () => {
    const message = await bootError({
      ...withSettings('jobs: { driver: redis, queues: { mail: 1 } }'),
      'app/jobs/helper.js': 'export const help = 1;',
      'app/jobs/typo.js': 'export default { atempts: 2, run() {} };',
      'app/jobs/none.js': 'export default { attempts: 0, run() {} };',
      'app/jobs/astray.js': "export default { queue: 'mial', run() {} };",
      'app/jobs/billing/pay.js': 'export default { transactional: true, run() {} };',
    });
    expect(message).toMatch(/helper.js +The job "helper" must be job\(\{ run \}\)/);
    expect(message).toContain('has no option "atempts". Did you mean "attempts"?');
    expect(message).toContain('needs a whole number from 1 to 1000000 as "attempts"');
    expect(message).toContain('"mial", which is not in jobs.queues. Did you mean "mail"?');
    expect(message).toContain('"billing/pay" is transactional, which needs jobs.driver: database');
  });

  it.each([
    ['queues: [mail]', 'must be a map, such as { mail: 2 }'],
    ['queues: { mail: 0 }', 'must give "mail" a whole number from 1 to 1000'],
    ['queues: { "a:b": 1 }', 'unlike "a:b"'],
    ['schedule: { nightly: { job: a } }', 'must give "nightly" a cron and a job'],
    ['schedule: { nightly: { corn: a } }', 'Did you mean "cron"?'],
  ])('refuses the setting %s', async (yaml, expected) => {
    expect(await bootError(withSettings(`jobs: { ${yaml} }`))).toContain(expected);
  });

  it('lets a plugin that is listed earlier add its own, if jobs are on', async () => {
    const files = (plugins: string) => ({
      'config/neuron.yaml': `system:\n  plugins: [${plugins}]`,
      'app/plugins/ping.js': pluginSource(
        'ping',
        `after: ['jobs'], setup(app, host) {
          const ping = { run() {} };
          if (host.isOn('jobs')) app.jobs.register('ping/send', ping);
          host.extendApp('ping', () => host.isOn('jobs') && app.jobs.enqueue(ping));
        }`,
      ),
    });
    const on = await testApp(files('./app/plugins/ping.js, jobs'));
    await (on.app as any).ping();
    expect(await on.jobs.run()).toEqual(['ping/send']);
    expect(((await testApp(files('./app/plugins/ping.js'))).app as any).ping()).toBe(false);
  });
});

describe('enqueueing', () => {
  it('refuses bad input and options, and stores nothing', async () => {
    const { app, jobs } = await testApp(withSettings('jobs: { max_payload: 1kb }'));
    const typed = recorder({ input: dto({ id: field.integer() }) }).record;
    const { record } = recorder();
    app.jobs.register('typed', typed);
    app.jobs.register('record', record);
    const refusal = (input: unknown, options?: any) =>
      expect(app.jobs.enqueue(record, input, options)).rejects;

    await expect(app.jobs.enqueue(typed, { id: 'seven' })).rejects.toThrow(ValidationError);
    await expect(app.jobs.enqueue(job({ run() {} }))).rejects.toThrow('no job of the application');
    await refusal('é'.repeat(512)).toMatchObject({ code: 'E_JOB_TOO_LARGE' });
    await refusal({ callback() {} }).toMatchObject({ code: 'E_SYNTH' });
    await refusal(1, { delay: Number.NaN }).toThrow('needs a number of seconds from 0');
    await refusal(1, { unique: 7 }).toThrow('needs text as "unique"');
    await refusal(1, { priority: 0.5 }).toThrow('from -1000 to 1000');
    await refusal(1, { queue: 'constructor' }).toThrow('not in jobs.queues');
    await refusal(1, { dealy: 1 }).toThrow('Did you mean "delay"?');
    await expect(app.jobs.list({ state: "' or 1=1" as any })).rejects.toThrow('needs one of');
    expect(() => app.jobs.register('record', job({ run() {} }))).toThrow('exists already');
    expect(await jobs.pending()).toEqual([]);
  });

  it('gives a job an instance of its DTO, with secrets whole and each cast made once', async () => {
    const { app, jobs } = await testApp();
    class Owner extends dto({ token: field.string().sensitive() }) {}
    class Plain extends dto({ owner: field.dto(() => Owner), at: field.dateTime() }) {}
    class Cast extends dto({ cents: field.integer().cast((euros) => euros * 100) }) {}
    const [plain, cast] = [recorder({ input: Plain }), recorder({ input: Cast })];
    app.jobs.register('plain', plain.record);
    app.jobs.register('cast', cast.record);

    const given = Plain.from({ owner: { token: 'secret' }, at: new Date(5000) });
    await app.jobs.enqueue(plain.record, given);
    await app.jobs.enqueue(cast.record, { cents: 2 });
    await expect(app.jobs.enqueue(cast.record, Cast.from({ cents: 2 }))).rejects.toThrow(
      'Enqueue the plain input',
    );
    await jobs.run();
    expect(plain.ran).toStrictEqual([given]);
    expect([plain.ran[0].owner.token, cast.ran[0].cents]).toEqual(['secret', 200]);
  });
});

describe('a test', () => {
  it('lists and runs pending jobs, with no Redis, and sees their errors', async () => {
    const { app, jobs } = await testApp(withSettings('jobs: { driver: redis }'));
    const { ran, record } = recorder();
    const parent = job({ run: (_: undefined, { app }) => app.jobs.enqueue(record, 'child') });
    const broken = job({ run: () => Promise.reject(new RangeError('Broken')) });
    for (const [name, each] of Object.entries({ record, parent, broken }))
      app.jobs.register(name, each as any);
    await app.jobs.enqueue(parent);
    await app.jobs.enqueue(record, 'later', { delay: 60 });
    expect(await jobs.pending()).toMatchObject([{ name: 'parent' }, { name: 'record' }]);
    expect(await jobs.pending(record)).toMatchObject([{ input: 'later', state: 'delayed' }]);

    expect(await jobs.run()).toEqual(['parent', 'record']);
    expect(await jobs.run({ delayed: true })).toEqual(['record']);
    expect(ran).toEqual(['child', 'later']);
    await app.jobs.enqueue(broken);
    await expect(jobs.run()).rejects.toThrow(RangeError);
    expect(await jobs.pending()).toMatchObject([{ name: 'broken', attempts: 1 }]);
  });
});

describe('the models of a job', () => {
  it('see the rows of the tenant that a filter entered, and none without a tenant', async () => {
    const { app, jobs, client } = await testApp({
      'app/models/note.js': `import { column, model } from 'neuron-mvc';
        export class Note extends model('notes', { id: column.id(), owner: column.integer() }, { tenant: 'owner' }) {}`,
      'app/filters/seven.js':
        "import { enterTenant } from 'neuron-mvc'; export default () => enterTenant(7);",
      'app/jobs/count.js': `import { Note } from '../models/note.js';
        export default { run: async (_, { app }) => app.registry.set('count', await Note.count()) };`,
      'app/initializers/route.js': `import count from '../jobs/count.js';
        export default class { run(app) {
          app.registry.set('job', count);
          app.route({ route: '/', filters: ['seven'] }, () => app.jobs.enqueue(count));
        } }`,
    });
    const { kysely } = app.database;
    const table = kysely.schema.createTable('notes').ifNotExists();
    await table.addColumn('id', 'integer').addColumn('owner', 'integer').execute();
    const rows = [7, 7, 8].map((owner, id) => ({ id, owner }));
    await kysely.insertInto('notes').values(rows).execute();

    await client.get('/');
    await withTenant(8, () => jobs.run());
    expect(app.registry.get('count')).toBe(2);
    await acrossTenants(() => app.jobs.enqueue(app.registry.get('job') as any));
    await expect(acrossTenants(() => jobs.run())).rejects.toMatchObject({ code: 'E_NO_TENANT' });
  });
});

describe('a queued listener', () => {
  const FILES = {
    'config/event-listeners.yaml': 'listeners:\n  OrderPaid: { class: SendReceipt, queued: true }',
    'app/events/order-paid.js':
      'export class OrderPaid { at = new Date(5); get year() { return this.at.getUTCFullYear(); } }',
    'app/listeners/send-receipt.js':
      "export class SendReceipt { event(paid, app) { app.registry.set('year', paid.year); } }",
    'app/initializers/pay.js': `import { OrderPaid } from '../events/order-paid.js';
      export default class { run(app) { app.registry.set('pay', () => app.events.emit(new OrderPaid())); } }`,
  };

  it('runs as a job that follows the transaction, from the file or from code', async () => {
    const { app, jobs } = await testApp(FILES);
    const pay = app.registry.get('pay') as () => Promise<void>;
    const heard: object[] = [];
    const reindex = (event: object) => heard.push(event);
    app.events.addListener('search.stale', reindex, { queued: true });
    await transaction(() => pay().then(() => Promise.reject())).catch(() => {});
    await pay();
    await app.events.emit('search.stale', { ids: new Set([1]) });
    expect([app.registry.get('year'), heard]).toEqual([undefined, []]);

    expect(await jobs.run()).toEqual([
      'listeners/SendReceipt/OrderPaid',
      'listeners/reindex/search.stale',
    ]);
    expect([app.registry.get('year'), heard]).toEqual([1970, [{ ids: new Set([1]) }]]);
    expect(() => app.events.addListener('a', () => {}, { queued: true })).toThrow('by its name');
  });

  it('stops boot while jobs are off', async () => {
    expect(await bootError(FILES)).toContain('SendReceipt/OrderPaid is queued, but system.plugins');
  });
});

describe('a worker', () => {
  const backend = useBackend('sqlite');

  it('records the end of a job once the database takes it, whatever the attempt', async () => {
    const { ran, record } = recorder({ attempts: 100_000 });
    const app = await backend.boot({ record });
    const { kysely } = app.database;
    await app.jobs.enqueue(record, 'once');
    await kysely.updateTable('neuron_jobs').set({ attempts: 70_000 }).execute();
    await sql`create trigger refuse before update on neuron_jobs when new.state = 'finished'
      begin select raise(abort, 'No'); end`.execute(kysely);
    const statements: string[] = [];
    app.database.onQuery((query) => statements.push(query.sql));
    app.work();
    await until(() => statements.join()).toContain("set state = 'finished'");
    expect(await app.states()).toEqual(['running']);

    await sql`drop trigger refuse`.execute(kysely);
    await until(() => app.jobs.list({ state: 'finished' })).toMatchObject([{ attempts: 70_001 }]);
    expect(ran).toEqual(['once']);
  });
});

describe('who runs jobs', () => {
  const backend = useBackend('sqlite');

  it('is the server, unless it is told not to, and its log has the id of the request', async () => {
    const files = {
      'app/jobs/greet.js': "export default { run: (_, { app }) => app.log.info('Hello') };",
      'app/initializers/route.js': `import greet from '../jobs/greet.js';
        export default class { run(app) { app.route({ route: '/' }, (request) => app.jobs.enqueue(greet).then(() => request.id)); } }`,
    };
    const server = { port: 0, host: '127.0.0.1' };
    const web = await backend.boot({}, { server, jobs: { in_process: false } }, files);
    void web.run([]);
    await web.started;
    const requestId = await (await fetch(web.url!)).text();
    await web.close();

    const whole = await backend.boot({}, { server }, files);
    expect(await whole.states()).toEqual(['waiting']);
    void whole.run([]);
    await until(() =>
      whole
        .logged()
        .split('\n')
        .find((line) => line.includes('Hello')),
    ).toContain(requestId);
  });

  it('is also an application without a web server', async () => {
    const { ran, record } = recorder();
    class Importer extends ConfiguredApplication {
      override async onStart() {
        await this.migrate();
        this.jobs.register('record', record);
      }
      override async onRun() {
        await this.jobs.enqueue(record, 'imported');
        await until(() => ran).toEqual(['imported']);
      }
    }
    const app = await boot(join(appFolder(WITH_JOBS), 'config'), {
      application: Importer,
      env: {},
    });
    expect(await app.run([])).toBe(true);
  });
});

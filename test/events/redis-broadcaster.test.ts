import { readFileSync } from 'node:fs';
import { CacheHit } from 'neuron-mvc';
import { describe, expect, it, vi } from 'vitest';
import { bootApp, closeAndReadLog } from '../helpers/boot-app.ts';
import { hasRedis, type RedisServer, startRedis } from '../helpers/redis-server.ts';
import { startScript } from '../helpers/start-script.ts';

const CHANNEL = 'neuron_events_0';
const PATIENCE = { timeout: 15_000 };

class Paid {
  at = new Date(0);
}
class GiftPaid extends Paid {}

async function instance(redis: RedisServer, more = {}) {
  const events = { broadcasters: ['redis', 'log'], redis_port: redis.port, ...more };
  const app = await bootApp({}, { settings: { events } });
  const heard: object[] = [];
  app.events.addListener(Paid, (event) => heard.push(event), { remote: true });
  return { app, heard };
}

describe.skipIf(!hasRedis)('the Redis broadcaster', () => {
  it('says once that its user may not subscribe, and is not ready until it may', async () => {
    const redis = await startRedis(['user app on >pass ~* resetchannels +@all']);
    const { app } = await instance(redis, { redis_username: 'app', redis_auth: 'pass' });
    const readiness = async () => (await app.inject('/up/ready')).statusCode;
    expect(await readiness()).toBe(503);
    await redis.command('acl', 'setuser', 'app', 'allchannels');
    await expect.poll(readiness, { timeout: 40_000 }).toBe(200);
    const lines = (await closeAndReadLog(app)).map(({ msg }) => msg);
    expect(lines.filter((line) => line.includes(CHANNEL))).toEqual([
      expect.stringContaining('is unavailable: NOPERM'),
      expect.stringContaining('is available again'),
    ]);
  });

  it('carries an event between two processes, to the listeners that ask for it', async () => {
    const redis = await startRedis();
    const files = {
      'config/neuron.yaml': `events: { broadcasters: redis, redis_port: ${redis.port} }`,
      'config/events.yaml': 'listeners:\n  Paid: [Here, { class: Everywhere, remote: true }]',
      'app/events/paid.js': `export class Paid {
        constructor(at) { this.at = at; this.tags = new Set([10n]); }
        get text() { return this.at.getUTCFullYear() + ' ' + typeof [...this.tags][0]; }
      }`,
      'app/listeners/all.js': `export class Here { event(paid) { console.log('here', paid.text); } }
        export class Everywhere { event(paid) { console.log('everywhere', paid.text); } }`,
    };
    const source = `import { boot, dispatch } from 'neuron-mvc';
      import { Paid } from './app/events/paid.js';
      const setup = (app) => app.route({ route: '/pay/{year}' }, async ({ params }) => {
        await app.events.emit(new Paid(new Date(params.year)));
        return 'paid';
      });
      await dispatch(await boot('config', { setup }));`;
    const [first, second] = [1, 2].map(() => startScript(source, { files, env: { PORT: 0 } }));
    const [firstUrl, secondUrl] = await Promise.all([first!.url(), second!.url()]);

    await fetch(`${firstUrl}/pay/2001`);
    await second!.printed(/everywhere 2001/);
    // A channel keeps its order, so an echo of the first event would come before this one.
    await fetch(`${secondUrl}/pay/2002`);
    await Promise.all([first!.printed(/everywhere 2002/), second!.printed(/everywhere 2002/)]);

    const heardBy = (child: typeof first) => child!.output.stdout.match(/^(here|everywhere) .*/gm);
    expect(heardBy(first)).toEqual([
      'here 2001 bigint',
      'everywhere 2001 bigint',
      'everywhere 2002 bigint',
    ]);
    expect(heardBy(second)).toEqual([
      'everywhere 2001 bigint',
      'here 2002 bigint',
      'everywhere 2002 bigint',
    ]);
  }, 60_000);

  it("keeps back the framework's events and local ones, and audits an event once", async () => {
    class Private extends Paid {
      static local = true;
    }
    const redis = await startRedis();
    const [sender, receiver] = [await instance(redis), await instance(redis)];
    expect(sender.app.events.wants(CacheHit)).toBe(false);
    for (const event of [new CacheHit('view', 'k'), new Private(), new GiftPaid()])
      await sender.app.events.emit(event);
    await vi.waitFor(() => expect(receiver.heard).toStrictEqual([new Paid()]), PATIENCE);
    expect(await redis.command('info', 'commandstats')).toContain('cmdstat_publish:calls=1,');
    expect(await closeAndReadLog(receiver.app)).toEqual([]);
  });

  it('keeps applications on different databases apart', async () => {
    const redis = await startRedis();
    await Promise.all([instance(redis), instance(redis, { redis_database: 3 })]);
    const channels = await redis.command('pubsub', 'channels');
    expect(channels.split('\n').sort()).toEqual([CHANNEL, 'neuron_events_3']);
  });

  it('sends whole a class that the synth knows, and reports a value that it does not', async () => {
    class Sealed extends Paid {
      #code: string;
      constructor(code: string) {
        super();
        this.#code = code;
      }
      get code() {
        return this.#code;
      }
    }
    const redis = await startRedis();
    const [sender, receiver] = [await instance(redis), await instance(redis)];
    for (const { app } of [sender, receiver]) {
      app.synth.register('Sealed', {
        type: Sealed,
        dehydrate: ({ code }) => code,
        hydrate: (code) => new Sealed(code),
      });
    }
    await sender.app.events.emit(Object.assign(new Paid(), { by: new (class Customer {})() }));
    await sender.app.events.emit(new Sealed('x'));
    await vi.waitFor(() => expect(receiver.heard).toMatchObject([{ code: 'x' }]), PATIENCE);
    expect(sender.heard).toHaveLength(2);
    const errors = (await closeAndReadLog(sender.app)).flatMap(({ err }) => err?.message ?? []);
    expect(errors).toEqual([expect.stringMatching(/Customer.* not registered/)]);
  });

  it('reads format 1, and skips with a warning what is not an event', async () => {
    const redis = await startRedis();
    const { app, heard } = await instance(redis);
    const stored = readFileSync(
      new URL('../fixtures/formats/event-message-v1.txt', import.meta.url),
      'utf8',
    );
    for (const message of ['{', 'null', stored.replace('"version":1', '"version":2'), stored]) {
      await redis.command('publish', CHANNEL, message);
    }
    await vi.waitFor(
      () => expect(heard).toEqual([{ at: new Date('2024-05-01T12:00Z') }]),
      PATIENCE,
    );
    expect((await closeAndReadLog(app)).map(({ msg }) => msg)).toEqual(
      Array(3).fill(expect.stringContaining('skipped')),
    );
  });

  it('runs local listeners while Redis is away, and carries events again once it is back', async () => {
    const redis = await startRedis();
    const [sender, receiver] = [await instance(redis), await instance(redis)];
    await redis.kill();
    await sender.app.events.emit(new Paid());
    expect([sender.heard.length, receiver.heard.length]).toEqual([1, 0]);
    await redis.restart();
    await vi.waitFor(async () => {
      await sender.app.events.emit(new Paid());
      expect(receiver.heard).not.toEqual([]);
    }, PATIENCE);
    expect(
      (await closeAndReadLog(sender.app)).filter(({ msg }) => msg.includes('failed on')),
    ).toEqual([]);
  });
});

import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { closeAndReadLog } from '../../helpers/boot-app.ts';
import { projectRoot } from '../../helpers/machine.ts';
import { hasRedis, RedisServer, startRedis } from '../../helpers/redis-server.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';
import { openStream, SOON, serveLive } from './live-app.ts';

const STORED = readFileSync(join(projectRoot, 'test/fixtures/formats/live-journal-v1.txt'), 'utf8');
const range = (length: number) => Array.from({ length }, (_, index) => index);

let redis: RedisServer;
beforeAll(async () => {
  if (hasRedis) redis = await RedisServer.start();
});
afterAll(() => redis?.stop());

const DRIVERS = {
  file() {
    const path = join(tempFolder(), 'live');
    return { live: { path }, wipe: () => rmSync(path, { recursive: true }) };
  },
  redis() {
    const redis_prefix = `${crypto.randomUUID()}_`;
    const live = { driver: 'redis', redis_url: redis.url, redis_prefix };
    return { live, wipe: () => redis.command('del', `${redis_prefix}journal`) };
  },
};

for (const [driver, create] of Object.entries(DRIVERS)) {
  describe.skipIf(driver === 'redis' && !hasRedis)(`live events through ${driver}`, () => {
    it('reach every instance in one order, and are replayed by any, also a later one', async () => {
      const { live } = create();
      const [a, b] = [await serveLive(live), await serveLive(live)];
      const cursor = a.app.live.cursor();
      const streams = await Promise.all(
        [a, b].map(({ url }) => openStream(`${url}/rooms/1/events`)),
      );
      const other = await openStream(`${b.url}/rooms/2/events`);
      for (const n of range(20)) await (n % 2 ? a : b).app.live.publish('room:1', n);
      await a.app.live.publish('room:2');
      for (const stream of streams) await stream.receives(...range(20));
      await other.receives(null);

      const later = await serveLive(live);
      const address = `${later.url}/rooms/1/events?cursor=${cursor}`;
      await (await openStream(address)).receives(...range(20));
      await a.app.live.publish('room:1', 'while away');
      const back = await openStream(address, { 'last-event-id': streams[0]!.lastId });
      await a.app.live.publish('room:1', 'after');
      await back.receives('while away', 'after');

      // B may not have read this far yet.
      await a.app.live.publish('room:1', 'shown on the page');
      const fromPage = await openStream(`${b.url}/rooms/1/events?cursor=${a.app.live.cursor()}`);
      await a.app.live.publish('room:1', 'new');
      await fromPage.receives('new');
    });

    it('replay exactly the kept window, and past it tell the client to reload', async () => {
      const { app, url } = await serveLive({ ...create().live, keep: 3 });
      const cursors = [];
      for (const n of range(4)) {
        cursors.push(app.live.cursor());
        await app.live.publish('room:1', n);
      }
      const from = (cursor?: string) => openStream(`${url}/rooms/1/events?cursor=${cursor}`);
      await (await from(cursors[1])).receives(1, 2, 3);
      const bad = [cursors[0], '', 'nonsense', '99-000000000000', '4-0', 'a&cursor=b'];
      const late = await Promise.all(bad.map(from));
      await app.live.publish('room:1', 'goes on');
      for (const stream of late) await stream.receives('reload', 'goes on');
    });

    it('tell open and returning clients to reload when the journal was emptied', async () => {
      const { live, wipe } = create();
      const { app, url } = await serveLive(live);
      const cursor = app.live.cursor();
      const open = await openStream(`${url}/rooms/1/events`);
      await wipe();
      await open.receives('reload');
      const back = await openStream(`${url}/rooms/1/events?cursor=${cursor}`);
      await app.live.publish('room:1', 1);
      await open.receives('reload', 1);
      await back.receives('reload', 1);
    });

    it('are replayed from a long journal after a restart', async () => {
      const live = { ...create().live, keep: 1200 };
      const first = await serveLive(live);
      await Promise.all(range(1900).map((n) => first.app.live.publish('room:2', n)));
      const cursor = first.app.live.cursor();
      await Promise.all(range(1200).map((n) => first.app.live.publish('room:1', n)));
      await first.app.close();
      const { url } = await serveLive(live);
      await (await openStream(`${url}/rooms/1/events?cursor=${cursor}`)).receives(...range(1200));
      if ('path' in live) expect(readdirSync(live.path)).toEqual(['1.jsonl', '2.jsonl', '3.jsonl']);
      else
        expect(Number(await redis.command('xlen', `${live.redis_prefix}journal`))).toBeLessThan(
          1400,
        );
    });
  });
}

describe('the file journal', () => {
  const FIRST = '/rooms/1/events?cursor=1-0a0a0a0a0a0a';

  it.each([
    ['as it was written', STORED],
    ['with the line ends of Windows', STORED.replaceAll('\n', '\r\n')],
    ['after a line that was cut short', `${STORED}\n{"version":1,"token":"0f0f`],
  ])('opens format 1 %s, where the first claim of a number holds', async (_, text) => {
    const { app, url } = await serveLive({ path: tempFolder({ '0.jsonl': text }) });
    await app.live.publish('room:1', 'new');
    await (await openStream(url + FIRST)).receives({ text: 'Grüße\n' }, 'new');
  });

  it('tells clients to reload when a line is damaged', async () => {
    const path = tempFolder({ '0.jsonl': STORED });
    const open = await openStream(`${(await serveLive({ path })).url}/rooms/1/events`);
    appendFileSync(
      join(path, '0.jsonl'),
      '\n???\n{"version":1,"token":"0e0e0e0e0e0e","number":5}\n',
    );
    await open.receives('reload');
  });

  it('logs a folder that cannot be written, and recovers', async () => {
    const path = join(tempFolder(), 'live');
    writeFileSync(path, 'a file is in the way');
    const { app, url } = await serveLive({ path });
    const open = await openStream(`${url}/rooms/1/events`);
    await app.live.publish('room:1', 'lost');
    rmSync(path);
    await open.receives('reload');
    const messages = (await closeAndReadLog(app)).map(({ msg }) => msg).join('\n');
    expect(messages).toMatch(
      /journal of live events is unavailable: ENOTDIR.*not sent.*available again/s,
    );
  });
});

describe.skipIf(!hasRedis)('the Redis journal', () => {
  it('opens format 1', async () => {
    const { live } = DRIVERS.redis();
    for (const line of STORED.split('\n').filter((each) => each && !each.includes('loser'))) {
      const { number, ...entry } = JSON.parse(line);
      const key = `${live.redis_prefix}journal`;
      await redis.command('xadd', key, `0-${number}`, 'entry', JSON.stringify(entry));
    }
    const { url } = await serveLive(live);
    const stream = await openStream(`${url}/rooms/1/events?cursor=1-0a0a0a0a0a0a`);
    await stream.receives({ text: 'Grüße\n' });
  });

  it('has every instance tell its clients to reload after an event was lost in an outage', async () => {
    const server = await startRedis();
    const live = { driver: 'redis', redis_url: server.url };
    const [a, b] = [await serveLive(live), await serveLive(live)];
    const stream = await openStream(`${b.url}/rooms/1/events`);
    await server.command('save');
    await server.kill();
    await a.app.live.publish('room:1', 'lost');
    await server.restart();
    await stream.receives('reload');
    await expect.poll(() => a.app.live.cursor(), SOON).toBe(stream.lastId);
    await a.app.live.publish('room:1', 'after');
    await stream.receives('reload', 'after');
  });
});

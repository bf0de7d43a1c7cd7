import { once } from 'node:events';
import { createConnection, createServer, type Socket } from 'node:net';
import { sql } from 'kysely';
import { expect, it, onTestFinished } from 'vitest';
import type { DialectName } from '../../src/orm/columns/column.ts';
import { column, model, transaction } from '../../src/orm/index.ts';
import { sync } from '../../src/orm/migrations/sync.ts';
import { openDatabase } from '../../src/orm/open-database.ts';
import { createDatabase, describeEachServer } from '../helpers/databases.ts';
import { freePort } from '../helpers/machine.ts';
import { failure } from './tables.ts';

class Entry extends model('entries', { id: column.id() }) {}

const UNAVAILABLE = { code: 'E_DATABASE_UNAVAILABLE', status: 503 };

/** A database behind a relay, which can vanish and return as a restarting server does. */
async function behindRelay(dialect: DialectName) {
  const { url, drop } = await createDatabase(dialect);
  const address = new URL(url);
  const [host, serverPort] = [address.hostname, Number(address.port)];
  const sockets = new Set<Socket>();
  let onTraffic = (_: Buffer) => {};
  const relay = createServer((client) => {
    const server = createConnection(serverPort || (dialect === 'mysql' ? 3306 : 5432), host);
    for (const socket of [client, server]) sockets.add(socket.on('error', () => {}));
    client.pipe(server).pipe(client);
    client.on('data', (bytes) => onTraffic(bytes));
  });
  const port = await freePort();
  const start = () => once(relay.listen(port, '127.0.0.1'), 'listening');
  const stop = () => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  };
  const stopAt = (text: string) => {
    onTraffic = (bytes) => void (bytes.includes(text) && stop());
  };
  await start();
  address.host = `127.0.0.1:${port}`;
  const log = { warn() {}, error() {} };
  const database = await openDatabase({ url: address.href, pool_size: 3 }, { basePath: '.', log });
  onTestFinished(() => database.close().then(stop).then(drop));
  await sync(database, [Entry]);
  return { database, start, stop, stopAt };
}

describeEachServer('an outage', (dialect) => {
  it('fails the queries in flight and meanwhile, and later ones reconnect', async () => {
    const { database, start, stopAt } = await behindRelay(dialect);
    await Promise.all([Entry.create({}), Entry.count(), Entry.count()]);
    stopAt('in flight');
    expect(await failure(() => Entry.whereRaw("'in flight' != ''").get())).toMatchObject(
      UNAVAILABLE,
    );
    for (let n = 0; n < 5; n++)
      expect(await failure(() => Entry.count())).toMatchObject(UNAVAILABLE);
    await expect(database.ping()).rejects.toThrow('ECONNREFUSED');
    await start();
    expect(await Promise.all(Array.from({ length: 6 }, () => Entry.count()))).toEqual(
      Array(6).fill(1),
    );
  });

  it('fails a transaction that was between two statements', async () => {
    const { start, stop } = await behindRelay(dialect);
    const interrupted = () =>
      transaction(async () => {
        await Entry.create({});
        stop();
        await start();
      });
    for (let n = 0; n < 4; n++) expect(await failure(interrupted)).toMatchObject(UNAVAILABLE);
    expect(await Entry.count()).toBe(0);
  });

  it('does not reuse a connection that the server has ended', async () => {
    const { database } = await behindRelay(dialect);
    const end =
      dialect === 'mysql'
        ? sql`kill connection_id()`
        : sql`select pg_terminate_backend(pg_backend_pid())`;
    await expect(end.execute(database.kysely)).rejects.toThrow(
      dialect === 'mysql' ? 'Connection was killed' : 'terminating connection',
    );
    expect(await Entry.count()).toBe(0);
  });
});

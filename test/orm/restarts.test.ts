import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { sql } from 'kysely';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { column, connect, model, transaction } from '../../src/orm/index.ts';
import { sync } from '../../src/orm/migrations/sync.ts';
import { openDatabase } from '../../src/orm/open-database.ts';
import { canStart, startDatabaseServer } from '../helpers/database-server.ts';
import { describeEachServer, freshDatabase } from '../helpers/databases.ts';
import { tempFolder } from '../helpers/temp-folder.ts';
import { failure } from './tables.ts';

vi.setConfig({ testTimeout: 120_000, hookTimeout: 60_000 });

class Entry extends model('entries', { id: column.id() }) {}

const UNAVAILABLE = { code: 'E_DATABASE_UNAVAILABLE', status: 503 };

describeEachServer('a real server', (dialect) => {
  const name = dialect === 'mysql' ? 'mysql' : 'postgres';

  it.skipIf(!canStart(name))(
    'restarts: what is in flight fails, and the rest goes on',
    async () => {
      const server = await startDatabaseServer(name);
      onTestFinished(server.remove);
      const log = { warn() {}, error() {} };
      const database = await openDatabase({ url: server.url }, { basePath: '.', log });
      onTestFinished(() => database.close());
      await sync(database, [Entry]);
      await Promise.all([Entry.create({}), Entry.count(), Entry.count(), Entry.count()]);

      const sleep = name === 'mysql' ? 'sleep(60) = 0' : 'pg_sleep(60) is null';
      const inFlight = failure(() => Entry.whereRaw(sleep).get());
      const interrupted = failure(() => transaction(() => Entry.create({}).then(server.stop)));
      expect(await Promise.all([inFlight, interrupted])).toMatchObject([UNAVAILABLE, UNAVAILABLE]);
      expect(await failure(() => Entry.count())).toMatchObject(UNAVAILABLE);

      await server.start();
      const { username, port, pathname } = new URL(server.url);
      const socket = name === 'mysql' ? join(server.data, 'socket') : `${server.data}&port=${port}`;
      const local = await connect(`${name}://${username}:@${pathname}?host=${socket}`);
      const peer =
        name === 'mysql'
          ? sql`substring_index(host, ':', -1) as peer from information_schema.processlist where id = connection_id()`
          : sql`coalesce(inet_client_port()::text, 'localhost') as peer`;
      const { rows } = await sql`select ${peer}`.execute(local.kysely).finally(() => local.close());
      expect(rows).toEqual([{ peer: 'localhost' }]);
      expect(await Promise.all(Array.from({ length: 6 }, () => Entry.count()))).toEqual(
        Array(6).fill(1),
      );
    },
  );

  it('turns read-only, as in a failover, and its connection is replaced', async () => {
    const { database } = await freshDatabase(dialect);
    await sync(database, [Entry]);
    const demote =
      name === 'mysql'
        ? sql`set session transaction read only`
        : sql`set default_transaction_read_only = on`;
    await demote.execute(database.kysely);

    expect(await failure(() => Entry.create({}))).toMatchObject(UNAVAILABLE);
    expect((await Entry.create({})).isStored).toBe(true);
  });
});

describe.skipIf(!process.env.TEST_MYSQL_URL || !canStart('mysql'))('a MySQL URL', () => {
  it('turns on TLS in the words that hosts use, and verifies when asked', async () => {
    const folder = tempFolder();
    const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
    const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=other.test'.split(' ');
    execFileSync('openssl', [...request, '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const server = await startDatabaseServer('mysql', [`--ssl-key=${key}`, `--ssl-cert=${cert}`]);
    onTestFinished(server.remove);
    async function cipherOf(query: string) {
      const database = await connect(`${server.url}?${query}`);
      const { rows } = await sql<any>`show status like 'Ssl_cipher'`.execute(database.kysely);
      await database.close();
      return rows[0].Value;
    }

    expect(await cipherOf('sslmode=disable')).toBe('');
    expect(await cipherOf('ssl-mode=REQUIRED')).toMatch(/AES|CHACHA/);
    expect(await cipherOf(`sslmode=verify-ca&sslrootcert=${cert}`)).toMatch(/AES|CHACHA/);
    await expect(cipherOf('ssl=true')).rejects.toThrow(/self.signed/);
    await expect(cipherOf(`ssl-mode=VERIFY_IDENTITY&ssl-ca=${cert}`)).rejects.toThrow(
      /does not match/,
    );
    await expect(cipherOf('sslmode=maybe')).rejects.toThrow('must be disable, require');

    async function verifyAgainst(name: string) {
      const forName = ['-addext', `subjectAltName=${name}`, '-keyout', key, '-out', cert];
      execFileSync('openssl', [...request, ...forName], { stdio: 'ignore' });
      const database = await connect(server.url);
      await sql`flush ssl`.execute(database.kysely).finally(() => database.close());
      return cipherOf(`sslmode=verify-full&sslrootcert=${cert}`);
    }
    expect(await verifyAgainst('IP:127.0.0.1')).toMatch(/AES|CHACHA/);
    await expect(verifyAgainst('DNS:localhost')).rejects.toThrow('127.0.0.1 is not in');
  });
});

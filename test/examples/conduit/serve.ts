import { boot } from 'neuron-mvc';
import { afterAll, beforeAll } from 'vitest';
import { Conduit } from '../../../examples/conduit/app/conduit.ts';
import type { DialectName } from '../../../src/orm/columns/column.ts';
import { createDatabase } from '../../helpers/databases.ts';
import { clientOf, type Member, register } from './client.ts';

const CONFIG = new URL('../../../examples/conduit/config', import.meta.url);

/** Serves the example to a suite, on a database of its own, with two members and a guest. */
export function serveConduit(dialect: DialectName, env: Record<string, string> = {}) {
  const site = {} as {
    app: Conduit;
    origin: string;
    guest: ReturnType<typeof clientOf>;
    ada: Member;
    bob: Member;
  };
  let drop: (() => Promise<void>) | undefined;

  beforeAll(async () => {
    const database = await createDatabase(dialect);
    drop = database.drop;
    site.app = await boot(CONFIG, {
      application: Conduit,
      env: { DATABASE_URL: database.url, LOGGING_LEVEL: 'error', ...env },
    });
    await site.app.onStart();
    site.origin = await site.app.fastify.listen({ host: '127.0.0.1', port: 0 });
    site.guest = clientOf(site.origin);
    [site.ada, site.bob] = await Promise.all([register(site.origin), register(site.origin)]);
  });
  afterAll(async () => {
    await site.app?.fastify.close();
    await site.app?.close();
    await drop?.();
  });
  return site;
}

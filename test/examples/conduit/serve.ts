import { bootForTest, type TestApplication } from 'neuron-mvc/testing';
import { afterAll, beforeAll, expect } from 'vitest';
import type { DialectName } from '../../../src/orm/columns/column.ts';
import { clientOf, type Member, register } from './client.ts';

const CONFIG = new URL('../../../examples/conduit/config', import.meta.url);
const SERVERS = {
  sqlite: undefined,
  postgres: process.env.TEST_POSTGRES_URL,
  mysql: process.env.TEST_MYSQL_URL,
};

/** Serves the example to a suite, on a database of its own, with two members and a guest. */
export function serveConduit(dialect: DialectName, env: Record<string, string> = {}) {
  const site = {} as Pick<TestApplication, 'app' | 'close'> & {
    origin: string;
    guest: ReturnType<typeof clientOf>;
    ada: Member;
    bob: Member;
  };

  beforeAll(async () => {
    const options = { config: CONFIG, env: { TEST_DATABASE_URL: SERVERS[dialect], ...env } };
    Object.assign(site, await bootForTest(options));
    expect(site.app.database.dialect).toBe(dialect);
    site.origin = await site.app.fastify.listen({ host: '127.0.0.1', port: 0 });
    site.guest = clientOf(site.origin);
    [site.ada, site.bob] = await Promise.all([register(site.origin), register(site.origin)]);
  });
  afterAll(async () => {
    await site.app?.fastify.close();
    await site.close?.();
  });
  return site;
}

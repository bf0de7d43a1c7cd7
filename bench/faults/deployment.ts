import { startDatabaseServer } from '../../test/helpers/database-server.ts';
import { RedisServer } from '../../test/helpers/redis-server.ts';
import { Instance } from './instance.ts';
import type { Lifetime } from './lifetime.ts';

const LIMITS = ['API_LIMIT', 'LOGIN_LIMIT', 'WRITE_LIMIT'];
const START_MS = 60_000;

export interface Deployment {
  readonly postgres: Awaited<ReturnType<typeof startDatabaseServer>>;
  readonly redis: RedisServer;
  readonly instances: readonly [Instance, Instance];
  /** The instances that visitors are sent to, as a load balancer would hold them. */
  rotation: readonly Instance[];
  /** From the moment Redis is killed until the end of that phase. */
  isRedisDisturbed: boolean;
}

/** Starts PostgreSQL, Redis and two instances, all of which end with the run. */
export async function deploy(lifetime: Lifetime): Promise<Deployment> {
  const postgres = await startDatabaseServer('postgres');
  lifetime.defer(postgres.remove);
  const redis = await RedisServer.start(['save ""']);
  lifetime.defer(() => redis.stop());

  const env = environment(postgres.url, redis.url);
  const instances = [new Instance(env), new Instance(env)] as const;
  for (const instance of instances) lifetime.defer(() => instance.remove());
  for (const instance of instances) {
    await lifetime.until(() => instance.port !== 0 || instance.ending !== undefined, START_MS);
    if (instance.port === 0) {
      throw new Error(`The built demo did not start:\n${instance.lastLines.join('\n')}`);
    }
  }
  return { postgres, redis, instances, rotation: instances, isRedisDisturbed: false };
}

function environment(databaseUrl: string, redisUrl: string): Record<string, string> {
  const env: Record<string, string> = {
    DATABASE_URL: databaseUrl,
    SYSTEM_ENVIRONMENT: 'production',
    // One address for both, so that they share cached pages.
    SYSTEM_URL: 'http://localhost',
  };
  for (const section of ['CACHE', 'SESSION', ...LIMITS]) {
    env[`${section}_STORAGE`] = 'redis';
    env[`${section}_REDIS_URL`] = redisUrl;
  }
  // Every request is counted, and none is refused.
  for (const limit of LIMITS) env[`${limit}_REQUESTS`] = '1000000';
  return env;
}

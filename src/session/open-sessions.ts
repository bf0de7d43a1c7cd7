import type { SessionSettings } from '../config/sections/session.ts';
import type { Synth } from '../dto/synth/synth.ts';
import type { Logger } from '../support/logging/logger.ts';
import type { RedisConnections } from '../support/redis/connections.ts';
import { CookieStore } from './cookie-store.ts';
import { RedisStore } from './redis-store.ts';
import { newSecret, SecretFile } from './secret-file.ts';
import { Sessions } from './sessions.ts';
import type { SessionStore } from './store.ts';

interface Surroundings {
  readonly basePath: string;
  readonly log: Logger;
  readonly synth: Synth;
  readonly redis: RedisConnections;
  /** Connect to nothing, and write no file. */
  readonly offline: boolean;
}

export async function openSessions(
  settings: SessionSettings,
  surroundings: Surroundings,
): Promise<Sessions> {
  return new Sessions(await openStore(settings, surroundings), settings, surroundings);
}

async function openStore(
  settings: SessionSettings,
  { basePath, log, redis, offline }: Surroundings,
): Promise<SessionStore> {
  if (settings.storage === 'redis' && !offline) {
    return new RedisStore(await redis.open(settings, 'session'), settings.redis_prefix);
  }
  const secret = settings.secret ?? (offline ? newSecret() : undefined);
  const source = secret
    ? { find: () => secret, obtain: () => secret }
    : new SecretFile(basePath, log);
  return new CookieStore(settings, source);
}

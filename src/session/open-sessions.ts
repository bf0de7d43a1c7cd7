import type { SessionSettings } from '../config/sections/session.ts';
import type { Synth } from '../dto/synth/synth.ts';
import type { Logger } from '../support/logging/logger.ts';
import type { RedisConnections } from '../support/redis/connections.ts';
import { CookieStore, type SecretSource } from './cookie-store.ts';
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
  return new CookieStore(settings, secretSourceOf(settings, { basePath, log, offline }));
}

export function secretSourceOf(
  settings: SessionSettings,
  { basePath, log, offline }: Pick<Surroundings, 'basePath' | 'log' | 'offline'>,
): SecretSource {
  const secret = settings.secret ?? (offline ? newSecret() : undefined);
  return secret ? { find: () => secret, obtain: () => secret } : new SecretFile(basePath, log);
}

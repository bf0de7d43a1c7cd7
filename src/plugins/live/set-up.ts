import { resolve } from 'node:path';
import type { Application } from 'neuron-mvc';
import { Feed, feeds } from './feed.ts';
import { FileJournal } from './journal/file-journal.ts';
import type { Journal } from './journal/journal.ts';
import { RedisJournal } from './journal/redis-journal.ts';
import { createLive } from './live.ts';
import { addHelper } from './pages/helper.ts';
import type { LiveHost } from './settings.ts';
import { Audience } from './streams/audience.ts';
import { answerLiveRoutes } from './streams/routes.ts';

export async function setUp(app: Application, host: LiveHost): Promise<void> {
  const { settings } = host;
  const feed = new Feed(settings.keep, app.log);
  feeds.set(app, feed);
  if (!host.offline) await feed.follow(await openJournal(app, host));
  app.onShutdown(() => feed.close());

  host.extendApp('live', createLive(feed, settings));
  answerLiveRoutes(host, new Audience(feed, settings));
  addHelper(app, host, feed);
}

async function openJournal(app: Application, { settings, redis }: LiveHost): Promise<Journal> {
  return settings.driver === 'redis'
    ? new RedisJournal(await redis(settings), settings.redis_prefix, settings.keep)
    : new FileJournal(resolve(app.basePath, settings.path), settings.keep);
}

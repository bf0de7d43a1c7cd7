import type { EventsSettings } from '../config/sections/events.ts';
import type { Synth } from '../dto/synth/synth.ts';
import { findConfigFile } from '../support/config-file.ts';
import type { Position, Problems } from '../support/errors/problems.ts';
import { didYouMean } from '../support/errors/suggest.ts';
import type { Logger } from '../support/logging/logger.ts';
import { addressOf } from '../support/redis/client.ts';
import type { RedisConnections } from '../support/redis/connections.ts';
import { addDeclaredListeners, type ClassFinder } from './add-declared-listeners.ts';
import type { Emitter } from './emitter.ts';
import type { EventClass } from './event-name.ts';
import { FRAMEWORK_EVENTS, findFrameworkEvent } from './framework-names.ts';
import { readListenerFile } from './listener-file.ts';
import { LogBroadcaster } from './log-broadcaster.ts';
import { RedisBroadcaster } from './redis-broadcaster.ts';

export interface EventsWiring extends ClassFinder {
  readonly configDir: string;
  readonly settings: EventsSettings;
  /** Where a key of `settings` is written. */
  readonly locate?: (key: keyof EventsSettings) => Position | undefined;
  readonly synth: Synth;
  readonly log: Logger;
  readonly redis: RedisConnections;
  /** False while the application is only being checked. */
  readonly connect: boolean;
}

const FILE_NAMES = ['event-listeners.yaml', 'event-listeners.yml', 'events.yaml', 'events.yml'];

/** Adds the listeners of the listener file, and the broadcasters that the settings name. */
export async function configureEvents<App>(
  emitter: Emitter<App>,
  wiring: EventsWiring,
  problems: Problems,
): Promise<void> {
  const { configDir, settings, synth, log, redis } = wiring;
  const file = findConfigFile(configDir, FILE_NAMES, problems);
  const declared = file ? readListenerFile(file, problems) : [];
  await addDeclaredListeners(emitter, declared, wiring, problems);

  const logged = settings.log_framework_events.flatMap((name) =>
    loggedEvent(name, wiring, problems),
  );
  if (settings.broadcasters.includes('log'))
    emitter.registerBroadcaster(new LogBroadcaster(log, logged));

  if (!settings.broadcasters.includes('redis')) {
    for (const { class: name } of declared
      .flatMap((each) => each.listeners)
      .filter((each) => each.remote)) {
      problems.warn(
        name.at,
        `${name.text} hears no other instance until events.broadcasters lists redis.`,
      );
    }
  } else if (wiring.connect) {
    const connection = await redis.open(settings, 'The event broadcaster');
    // Channels ignore the database number, by which applications on one Redis are often kept apart.
    const channel = `${settings.redis_prefix}${addressOf(settings).db}`;
    const broadcaster = new RedisBroadcaster({ connection, channel, synth, log });
    await broadcaster.listen(emitter);
    emitter.registerBroadcaster(broadcaster);
  }
}

function loggedEvent(name: string, { locate }: EventsWiring, problems: Problems): EventClass[] {
  const type = findFrameworkEvent(name);
  if (type) return [type];
  const advice = didYouMean(
    name,
    FRAMEWORK_EVENTS.map((each) => each.name),
  );
  problems.error(
    locate?.('log_framework_events'),
    `events.log_framework_events: the framework has no event "${name}".${advice}`,
  );
  return [];
}

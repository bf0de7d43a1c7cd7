import type { YamlNode } from '../../support/yaml/node.ts';
import { fromValue } from '../../support/yaml/node.ts';
import { setting, type ValuesOf } from '../setting.ts';
import { redisKeys } from './redis.ts';

const BROADCASTERS = ['log', 'redis'] as const;

type BroadcasterName = (typeof BROADCASTERS)[number];

export const eventsSection = {
  listeners_path: setting.string('The folder of listener classes.', { default: 'app/listeners' }),
  broadcasters: setting.custom<readonly BroadcasterName[], readonly BroadcasterName[]>(
    'Where events go besides the listeners of this process: `log`, `redis`, or both.',
    { type: ['array', 'string'], items: { enum: BROADCASTERS } },
    parseBroadcasters,
    { default: [] },
  ),
  log_framework_events: setting.list(
    "The framework's events that the `log` broadcaster writes too, such as `http_403`.",
  ),
  ...redisKeys('neuron_events_'),
};

export type EventsSettings = ValuesOf<typeof eventsSection>;

function parseBroadcasters(node: YamlNode): BroadcasterName[] {
  const broadcaster = setting.choice('', BROADCASTERS, 'log');
  const names = setting.list('').parse(node);
  return [...new Set(names.map((name) => broadcaster.parse(fromValue(name))))];
}

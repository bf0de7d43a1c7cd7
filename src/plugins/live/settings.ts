import {
  type PluginHost,
  type PluginRoute,
  redisKeys,
  setting,
  type ValuesOf,
} from 'neuron-mvc/plugin';

export const settings = {
  driver: setting.choice(
    'What carries events: files reach one host, and Redis all.',
    ['file', 'redis'],
    'file',
  ),
  path: setting.string('The folder of the file driver.', { default: 'storage/live' }),
  keep: setting.integer('How many events, of all channels together, are kept for replay.', {
    default: 5000,
    min: 1,
    max: 100_000,
  }),
  max_event_size: setting.size('The most that the JSON of one event may hold.', {
    default: 16 * 1024,
  }),
  recheck: setting.number('Seconds within which a stream must pass its filters and policy again.', {
    default: 60,
    min: 0.1,
    max: 86_400,
  }),
  heartbeat: setting.number('Seconds between the signs of life on a stream.', {
    default: 15,
    min: 0.05,
    max: 3600,
  }),
  spread: setting.number('Seconds over which browsers spread their fetches after an event.', {
    default: 1,
    max: 3600,
  }),
  max_streams: setting.integer('The most streams that one process holds.', {
    default: 20_000,
    min: 1,
  }),
  max_streams_per_client: setting.integer('The same, for one user or address.', {
    default: 50,
    min: 1,
  }),
  ...redisKeys('neuron_live_'),
};

export const routeKeys = {
  live: {
    ...setting.string('Makes the route a stream of the events of this channel: ticket:{id}.'),
    answersRoute: true,
  },
};

export type LiveSettings = ValuesOf<typeof settings>;
export type LiveHost = PluginHost<LiveSettings, ValuesOf<typeof routeKeys>>;
export type LiveRoute = PluginRoute<ValuesOf<typeof routeKeys>>;

import { NeuronError } from 'neuron-mvc';
import { redisKeys, setting, toValue, type ValuesOf } from 'neuron-mvc/plugin';
import { DAY, MAX_DELAY, optionMistake, type Rule, TEXT, whole } from './options.ts';

export interface Schedule {
  readonly cron: string;
  readonly job: string;
  readonly input?: unknown;
}

type ByName<T> = Readonly<Record<string, T>>;

const NAME = /^[\w-]{1,64}$/;
const DEFAULT_QUEUES: ByName<number> = { default: 10 };
const MAX_CONCURRENCY = 1000;
const SCHEDULE: ByName<Rule> = { cron: TEXT, job: TEXT, input: [() => true, 'anything'] };

export const settings = {
  driver: setting.choice('Where jobs wait.', ['database', 'redis'], 'database'),
  in_process: setting.boolean('Whether the server runs jobs and schedules.', { default: true }),
  queues: setting.custom(
    'For each queue, how many of its jobs one process runs at once.',
    {
      type: 'object',
      additionalProperties: { type: 'integer', minimum: 1, maximum: MAX_CONCURRENCY },
    },
    (node) => ({ ...DEFAULT_QUEUES, ...byName(toValue(node), '{ mail: 2 }', readConcurrency) }),
    { default: DEFAULT_QUEUES },
  ),
  schedule: setting.custom(
    'Jobs that are enqueued by the clock.',
    {
      type: 'object',
      additionalProperties: {
        type: 'object',
        properties: { cron: { type: 'string' }, job: { type: 'string' }, input: {} },
        required: ['cron', 'job'],
        additionalProperties: false,
      },
    },
    (node) => byName(toValue(node), "{ nightly: { cron: '0 3 * * *', job: clean-up } }", readEntry),
    { default: {} as ByName<Schedule> },
  ),
  lease: setting.number('Seconds after which the job of a silent worker is taken up.', {
    default: 30,
    min: 1,
    max: DAY,
  }),
  poll_interval: setting.number('Seconds between two looks at the database for due jobs.', {
    default: 0.5,
    min: 0.01,
    max: 3600,
  }),
  max_payload: setting.size('The largest input, as it is stored.', { default: 1024 * 1024 }),
  keep_finished: setting.integer('Seconds for which a finished job is kept.', {
    default: 3600,
    max: MAX_DELAY,
  }),
  keep_failed: setting.integer('Seconds for which a failed job is kept.', {
    default: 30 * DAY,
    max: MAX_DELAY,
  }),
  sqlite_timeout: setting.number('Seconds that a transactional job may take on SQLite.', {
    default: 2,
    min: 0.01,
    max: 3600,
  }),
  ...redisKeys('neuron_jobs'),
};

export type JobSettings = ValuesOf<typeof settings>;

function byName<T>(
  map: unknown,
  example: string,
  read: (value: unknown, name: string) => T,
): ByName<T> {
  if (typeof map !== 'object' || map === null || Array.isArray(map)) {
    refuse(`must be a map, such as ${example}`);
  }
  return Object.fromEntries(
    Object.entries(map).map(([name, value]) => {
      if (!NAME.test(name))
        refuse(`must have names of up to 64 letters, digits, _ and -, unlike "${name}"`);
      return [name, read(value, name)];
    }),
  );
}

function readConcurrency(value: unknown, name: string): number {
  const [fits, expectation] = whole(1, MAX_CONCURRENCY);
  return fits(value) ? (value as number) : refuse(`must give "${name}" ${expectation}`);
}

function readEntry(value: unknown, name: string): Schedule {
  const mistake = optionMistake(value, SCHEDULE);
  if (mistake) refuse(`has a mistake: "${name}" ${mistake}`);
  const entry = value as Schedule;
  return entry.cron && entry.job ? entry : refuse(`must give "${name}" a cron and a job`);
}

function refuse(expectation: string): never {
  throw new NeuronError('E_INVALID_SETTINGS', expectation);
}

import { isIP } from 'node:net';
import type { YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, type ValuesOf } from '../setting.ts';
import { redisKeys } from './redis.ts';

const YEAR = 366 * 24 * 3600;

/** `rate_limit`, `api_limit`, or any other section whose name ends in `_limit`. */
export function limitSection(name: string) {
  const isApi = name === 'api_limit';
  return {
    enabled: setting.boolean('Whether the limit counts. If not, its filter passes everything.', {
      default: false,
    }),
    global: setting.boolean('Whether it applies to every route.', { default: false }),
    storage: setting.choice('Where the counters live.', ['file', 'redis', 'memory'], 'file'),
    requests: setting.integer('The requests that one client may make in a window.', {
      default: isApi ? 1000 : 100,
    }),
    window: setting.integer("Seconds from a client's first request until its count starts anew.", {
      default: 3600,
      min: 1,
      max: YEAR,
    }),
    key: setting.string(
      'Who counts as one client: address, user, address_and_route, or the name of a function.',
      { default: 'address' },
    ),
    allow: addressRanges('The addresses and ranges that are never limited.'),
    on_failure: setting.choice(
      'While the storage is unavailable: `count` in each process, or `refuse` with 503.',
      ['count', 'refuse'],
      'count',
    ),
    max_clients: setting.integer(
      'About how many clients a process counts in memory, or makes files for in one window.',
      { default: 50_000, min: 1, max: 10_000_000 },
    ),
    file_path: setting.string('The folder of the file storage, under the base path.', {
      default: isApi ? 'cache/api_limits' : 'cache/rate_limits',
    }),
    ...redisKeys('rate_limit_'),
  };
}

export type LimitSettings = ValuesOf<ReturnType<typeof limitSection>>;

function addressRanges(description: string) {
  const list = setting.list(description);
  const parse = (node: YamlNode): readonly string[] => {
    const items = list.parse(node);
    const wrong = items.find((item) => !isAddressRange(item));
    return wrong
      ? refuse(`must list addresses or ranges like 10.0.0.0/8, unlike "${wrong}"`)
      : items;
  };
  return { ...list, parse };
}

function isAddressRange(text: string): boolean {
  const [, address = '', bits = '0'] = /^([^/%]+)(?:\/(\d+))?$/.exec(text) ?? [];
  const version = isIP(address);
  return version !== 0 && Number(bits) <= (version === 4 ? 32 : 128);
}

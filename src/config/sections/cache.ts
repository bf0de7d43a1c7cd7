import { didYouMean } from '../../support/errors/suggest.ts';
import { isBlank, type YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, type ValuesOf } from '../setting.ts';
import { redisKeys } from './redis.ts';

const MB = 1024 * 1024;
const FORMATS = ['html', 'markdown', 'json', 'xml'] as const;

type Format = (typeof FORMATS)[number];
type Formats = Readonly<Partial<Record<Format, boolean>>>;

export const cacheSection = {
  enabled: setting.boolean(
    'Whether views and pages are cached. In development, false unless set.',
    {
      default: true,
    },
  ),
  storage: setting.choice('Where entries live.', ['file', 'redis', 'memory'], 'file'),
  path: setting.string('The folder of the file storage, under the base path.', {
    default: 'cache/views',
  }),
  ttl: setting.number('Seconds that a rendered view is kept.', { default: 3600, max: 1e9 }),
  html: setting.boolean('Whether HTML views are cached.', { default: true }),
  markdown: setting.boolean('Whether Markdown views are cached.', { default: true }),
  json: setting.boolean('Whether JSON views are cached.', { default: false }),
  xml: setting.boolean('Whether XML views are cached.', { default: false }),
  views: setting.custom<Formats, Formats>(
    'Another place for html, markdown, json and xml.',
    {
      type: 'object',
      properties: Object.fromEntries(FORMATS.map((format) => [format, { type: 'boolean' }])),
      additionalProperties: false,
    },
    parseFormats,
    { default: {} },
  ),
  gc_probability: setting.number(
    'The share of writes that start a collection of expired entries.',
    {
      default: 0.01,
      max: 1,
    },
  ),
  gc_divisor: setting.integer('The resolution of that draw: 100 is whole percents.', {
    default: 100,
    min: 1,
  }),
  max_size: roomSetting('The most that the storage holds; the oldest entries go first.', 256 * MB),
  memory_size: roomSetting('The most that each process holds in memory.', 16 * MB),
  ...redisKeys('neuron_cache_'),
};

export type CacheSettings = ValuesOf<typeof cacheSection>;

/**
 * Settles the values that depend on whether a key was set: `enabled` follows the environment, and
 * `cache.html` or CACHE_HTML wins over `cache.views.html`.
 */
export function effectiveCacheSettings(
  settings: CacheSettings,
  isSet: (key: keyof CacheSettings) => boolean,
  development: boolean,
): CacheSettings {
  const formats = FORMATS.map((format) => [
    format,
    isSet(format) ? settings[format] : (settings.views[format] ?? settings[format]),
  ]);
  const enabled = isSet('enabled') ? settings.enabled : !development;
  return { ...settings, ...Object.fromEntries(formats), views: {}, enabled };
}

function parseFormats(node: YamlNode): Formats {
  if (node.kind !== 'map') refuse('must be a map, such as { html: true, json: false }');
  const entries = [...node.entries].filter(([, entry]) => !isBlank(entry.node));
  return Object.fromEntries(
    entries.map(([name, entry]) => {
      if (!FORMATS.some((format) => format === name)) {
        refuse(`may name ${FORMATS.join(', ')}, but not "${name}".${didYouMean(name, FORMATS)}`);
      }
      return [name, setting.boolean(name).parse(entry.node)];
    }),
  );
}

function roomSetting(description: string, fallback: number) {
  const size = setting.size(description, { default: fallback });
  const parse = (node: YamlNode): number => {
    const bytes = size.parse(node);
    return bytes >= 32 * 1024 ? bytes : refuse('must be 32kb or more');
  };
  return { ...size, parse };
}

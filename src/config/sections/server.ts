import { parseBoolean } from '../../support/text/scalars.ts';
import type { YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, textOf, type ValuesOf } from '../setting.ts';

export const serverSection = {
  host: setting.string('The address to listen on.', { default: '127.0.0.1', variables: ['HOST'] }),
  port: setting.integer('The port to listen on; 0 takes a free one.', {
    default: 3000,
    max: 65535,
    variables: ['PORT'],
  }),
  trust_proxy: setting.custom<TrustProxy, TrustProxy>(
    'Whose X-Forwarded-For, -Proto and -Host to believe: true, a number of hops, or addresses and ranges.',
    { type: ['boolean', 'integer', 'string', 'array'] },
    parseTrustProxy,
    { default: false },
  ),
  workers: setting.custom<number | 'auto', number>(
    'How many processes share the port; `auto` is one for each core.',
    { anyOf: [{ type: 'integer', minimum: 1 }, { const: 'auto' }] },
    parseWorkers,
    { default: 1 },
  ),
  shutdown_timeout: setting.number('Seconds that a shutdown may take before it is forced.', {
    default: 10,
  }),
  request_timeout: setting.number(
    'Seconds that a client may take to send a request; 0 is no limit.',
    {
      default: 300,
    },
  ),
  max_url_length: setting.size('The longest URL.', { default: 16 * 1024 }),
  public_path: setting.string('The folder of static files.', { default: 'public' }),
  public_max_age: setting.integer('Seconds that a browser may keep a static file without asking.', {
    default: 0,
  }),
};

export type ServerSettings = ValuesOf<typeof serverSection>;

type TrustProxy = boolean | number | readonly string[];

function parseTrustProxy(node: YamlNode): TrustProxy {
  const text = node.kind === 'scalar' ? node.text.trim() : '';
  // `1` is one hop, the safer reading of the two.
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  return parseBoolean(text) ?? setting.list('').parse(node);
}

function parseWorkers(node: YamlNode): number | 'auto' {
  const text = textOf(node).trim().toLowerCase();
  if (text === 'auto') return text;
  return /^[1-9]\d{0,2}$/.test(text)
    ? Number(text)
    : refuse('must be a number of processes, or auto');
}

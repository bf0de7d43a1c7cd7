import type { YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, textOf, type ValuesOf } from '../setting.ts';

/** The `redis_*` keys, for any section that can keep its data in Redis. */
export function redisKeys(defaultPrefix: string) {
  return {
    redis_url: setting.custom(
      'A redis:// or rediss:// URL. What it names wins over the separate keys.',
      { type: 'string' },
      parseUrl,
      { secret: true },
    ),
    redis_host: setting.string('The host of Redis.', { default: '127.0.0.1' }),
    redis_port: setting.integer('The port of Redis.', { default: 6379, min: 1, max: 65535 }),
    redis_database: setting.integer('The number of the Redis database.', { default: 0 }),
    redis_prefix: setting.string('The start of every Redis key.', { default: defaultPrefix }),
    redis_timeout: setting.number('Seconds of silence after which Redis counts as lost.', {
      default: 2,
      min: 0.01,
      max: 3600,
    }),
    redis_username: setting.string('The Redis ACL user.'),
    redis_auth: setting.string('The Redis password.', { secret: true }),
    redis_persistent: setting.boolean('Has no effect: the connection always stays open.', {
      default: false,
    }),
    redis_tls: setting.boolean('Whether to connect over TLS.', { default: false }),
    redis_tls_ca: setting.string('A PEM file of the authorities to trust. It turns TLS on.'),
    redis_sentinels: endpoints('The Sentinels to ask for the master, each as host:port.'),
    redis_sentinel_name: setting.string('The name that the Sentinels know the master by.', {
      default: 'mymaster',
    }),
    redis_sentinel_auth: setting.string('The password of the Sentinels.', { secret: true }),
    redis_cluster: endpoints('Some nodes of a Redis Cluster, each as host:port.'),
  };
}

export type RedisSettings = ValuesOf<ReturnType<typeof redisKeys>>;

function parseUrl(node: YamlNode): string {
  const text = textOf(node).trim();
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const fits = url?.hostname && /^rediss?:$/.test(url.protocol) && /^\/?\d*$/.test(url.pathname);
  if (!fits) refuse('must be a URL, such as redis://:password@localhost:6379/0');
  try {
    decodeURIComponent(`${url.username}:${url.password}`);
  } catch {
    refuse('must have each % in its user and password written as %25');
  }
  return text;
}

function endpoints(description: string) {
  const list = setting.list(description);
  const parse = (node: YamlNode): readonly string[] => {
    const items = list.parse(node);
    const wrong = items.find((item) => !/:\d+$/.test(item) || !URL.canParse(`redis://${item}`));
    return wrong ? refuse(`must list each server as host:port, unlike "${wrong}"`) : items;
  };
  return { ...list, parse };
}

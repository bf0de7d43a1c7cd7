import type { YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, textOf, type ValuesOf } from '../setting.ts';
import { redisKeys } from './redis.ts';

const DAY = 86_400;
const MIN_SECRET_LENGTH = 32;

export const sessionSection = {
  storage: setting.choice(
    'Where sessions are kept: in an encrypted cookie, or in Redis.',
    ['cookie', 'redis'],
    'cookie',
  ),
  secret: setting.custom(
    'Encrypts the cookie; 32 characters or more. By default, one is generated in storage/session/.',
    { type: 'string' },
    (node) => checkSecret(textOf(node)),
    { secret: true },
  ),
  previous_secrets: {
    ...listOf('Secrets that still open cookies, while the secret is being changed.', checkSecret),
    secret: true,
  },
  ttl: setting.integer('Seconds for which an unused session lasts.', { default: 14 * DAY, min: 1 }),
  max_lifetime: setting.integer('Seconds after which a session ends, however much it is used.', {
    default: 90 * DAY,
    min: 1,
  }),
  cookie_name: setting.custom('The name of the cookie.', { type: 'string' }, parseCookieName, {
    default: 'neuron_session',
  }),
  cookie_domain: setting.custom(
    'A domain whose subdomains share the cookie.',
    { type: 'string' },
    parseDomain,
  ),
  same_site: setting.choice('The SameSite of the cookie.', ['lax', 'strict', 'none'], 'lax'),
  secure: setting.boolean(
    'Whether the cookie is for HTTPS only. By default, when the request or `system.url` is HTTPS.',
  ),
  except: listOf('Paths, such as /api, under which routes have no session.', (path) =>
    path.startsWith('/') ? path : refuse(`must list paths that begin with /, unlike "${path}"`),
  ),
  ...redisKeys('neuron_session:'),
};

export type SessionSettings = ValuesOf<typeof sessionSection>;

function listOf(description: string, check: (item: string) => string) {
  const list = setting.list(description);
  return { ...list, parse: (node: YamlNode): readonly string[] => list.parse(node).map(check) };
}

function checkSecret(secret: string): string {
  if (secret.length >= MIN_SECRET_LENGTH) return secret;
  return refuse(
    `must have ${MIN_SECRET_LENGTH} characters or more, such as the output of "openssl rand -hex 32"`,
  );
}

function parseCookieName(node: YamlNode): string {
  const name = textOf(node).trim();
  return /^[\w.-]+$/.test(name) ? name : refuse('must have only letters, digits and _ . -');
}

function parseDomain(node: YamlNode): string {
  const domain = textOf(node).trim();
  const fits = /^(?:\.?(?!-)[a-z\d-]{1,63}(?<!-))(?:\.(?!-)[a-z\d-]{1,63}(?<!-))*$/i.test(domain);
  return fits ? domain : refuse('must be a domain, such as example.com');
}

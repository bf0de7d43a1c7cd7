import { parseBoolean } from '../../support/text/scalars.ts';
import type { YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, textOf, type ValuesOf } from '../setting.ts';

type Headers = Readonly<Record<string, string>>;

const origins = setting.list(
  'Other origins whose pages may write here. Those of `cors.origins` and `system.url` may too.',
);

export const securitySection = {
  refuse_cross_site: setting.boolean('Whether writes from pages of other origins get a 403.', {
    default: true,
  }),
  trusted_origins: {
    ...origins,
    parse: (node: YamlNode): readonly string[] => origins.parse(node).map(parseOrigin),
  },
  content_security_policy: header(
    'Content-Security-Policy',
    "base-uri 'self'; frame-ancestors 'self'; object-src 'none'",
  ),
  content_type_options: header('X-Content-Type-Options', 'nosniff'),
  frame_options: header('X-Frame-Options', 'SAMEORIGIN'),
  referrer_policy: header('Referrer-Policy', 'strict-origin-when-cross-origin'),
  strict_transport_security: header('Strict-Transport-Security, over HTTPS', 'max-age=15552000'),
  headers: setting.custom<Headers>(
    'Further headers for every response, by name.',
    { type: 'object', additionalProperties: { type: ['string', 'number'] } },
    parseHeaders,
  ),
};

export type SecuritySettings = ValuesOf<typeof securitySection>;

function header(name: string, fallback: string) {
  const parse = (node: YamlNode): string | false => {
    const value = parseHeaderValue(node);
    return parseBoolean(value) === undefined ? value : parseBoolean(value) === true && fallback;
  };
  return setting.custom<string | false, string>(
    `The header ${name}; \`false\` leaves it out.`,
    { type: ['string', 'boolean'] },
    parse,
    { default: fallback },
  );
}

/** A long policy is written on several lines, and sent on one. */
function parseHeaderValue(node: YamlNode): string {
  const value = textOf(node).trim().replace(/\s+/g, ' ');
  return /^[\x20-\x7e]*$/.test(value) ? value : refuse('must have only ASCII characters');
}

function parseHeaders(node: YamlNode): Headers {
  if (node.kind !== 'map') refuse('must be a map of header names to values');
  const pairs = [...node.entries].map(([name, { node: value }]) =>
    /^[a-z][\w-]*$/i.test(name)
      ? [name.toLowerCase(), parseHeaderValue(value)]
      : refuse(`must have header names as keys, unlike "${name}"`),
  );
  return Object.fromEntries(pairs);
}

function parseOrigin(text: string): string {
  const url = URL.canParse(text) && !text.includes('*') ? new URL(text) : undefined;
  if (url?.host && url.pathname.length <= 1) return `${url.protocol}//${url.host}`;
  return refuse(`must list origins such as https://example.com, unlike "${text}"`);
}

const ORIGIN = /^([a-z][\w+.-]*:\/\/)(\*\.)?([^*/?#@\s]+)\/?$/i;

/**
 * Matches an origin of the settings as browsers spell it. `https://*.example.com` stands for the
 * subdomains at any depth. Undefined for what no browser would send.
 */
export function originPattern(written: string): RegExp | undefined {
  if (written === '*') return /^/;
  if (written === 'null') return /^null$/;
  const [, scheme = '', wildcard, host = ''] = ORIGIN.exec(written) ?? [];
  if (!URL.canParse(scheme + host)) return undefined;
  const url = new URL(scheme + host);
  const literal = (text: string): string => text.replace(/\W/g, '\\$&');
  const subdomains = wildcard ? '(?:[\\w-]+\\.)+' : '';
  return new RegExp(`^${literal(`${url.protocol}//`)}${subdomains}${literal(url.host)}$`);
}

/** The patterns of all but `*`, which means less than trust. */
export function namedOrigins(origins: readonly string[]): RegExp[] {
  return origins.flatMap((origin) => (origin !== '*' && originPattern(origin)) || []);
}

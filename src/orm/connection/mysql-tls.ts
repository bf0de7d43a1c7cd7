import { readFileSync } from 'node:fs';
import { connect, isIP, type Socket } from 'node:net';
import type { SslOptions } from 'mysql2/promise';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { KEEP_ALIVE_MS } from './driver.ts';

const UNVERIFIED = { rejectUnauthorized: false };
const VERIFIED = { verifyIdentity: true };

/** In the words of MySQL and of PostgreSQL. */
const MODES = new Map<string, SslOptions | undefined>([
  ['disable', undefined],
  ['disabled', undefined],
  ['require', UNVERIFIED],
  ['required', UNVERIFIED],
  ['verify-ca', {}],
  ['verify-full', VERIFIED],
  ['verify-identity', VERIFIED],
]);

/**
 * Takes the TLS parameters that hosts hand out from a URL. mysql2 does not know them, and would
 * connect in the clear.
 */
export function withTls(location: string): {
  uri: string;
  ssl?: SslOptions;
  stream?: () => Socket;
} {
  const url = new URL(location);
  const take = (pattern: RegExp): string | undefined => {
    const [name, value] = [...url.searchParams].find(([key]) => pattern.test(key)) ?? [];
    if (name) url.searchParams.delete(name);
    return value;
  };
  const caFile = take(/^ssl(?:[-_]?ca|rootcert)$/i);
  const isOn = url.searchParams.get('ssl') === 'true' && take(/^ssl$/) !== undefined;
  const written = take(/^ssl[-_]?mode$/i) ?? (isOn || caFile ? 'verify-full' : undefined);
  if (written === undefined) return { uri: location };

  const mode = written.toLowerCase().replace('_', '-');
  if (!MODES.has(mode)) {
    const message = `The sslmode of the database URL must be disable, require, verify-ca or verify-full, not "${written}".`;
    throw new NeuronError('E_INVALID_SETTINGS', message);
  }
  const ssl = MODES.get(mode);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const checksAddress = ssl === VERIFIED && isIP(host) && !url.searchParams.has('socketPath');
  return {
    uri: url.href,
    ssl: ssl && { ...ssl, ca: caFile ? readFileSync(caFile) : undefined },
    stream: checksAddress ? () => socketTo(host, Number(url.port || 3306)) : undefined,
  };
}

/**
 * mysql2 tells TLS no name for an IP address. Node then checks the certificate against the `_host`
 * of the socket, which it sets only after a lookup, or else against `localhost`.
 */
function socketTo(host: string, port: number): Socket {
  const options = {
    host,
    port,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  };
  return Object.assign(connect(options), { _host: host });
}

import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ADAPTERS, type DatabaseSettings } from '../../config/sections/database.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { DialectName } from '../columns/column.ts';

export interface Address {
  readonly dialect: DialectName;
  /** The URL of a server, or the path of a SQLite file, or `:memory:`. */
  readonly location: string;
  /** The location with no credentials, for messages. */
  readonly label: string;
}

const USUAL_PORTS = new Map<number | undefined, DialectName>([
  [3306, 'mysql'],
  [5432, 'postgres'],
]);

/** Where the settings point. It connects to nothing, and throws if they contradict themselves. */
export function addressOf(settings: Partial<DatabaseSettings>, basePath: string): Address {
  const { url, host, port, name, username, password } = settings;
  if (url !== undefined) return parseUrl(url.trim(), basePath);
  const adapter = settings.adapter ?? (host === undefined ? undefined : USUAL_PORTS.get(port));
  if (host !== undefined && adapter === undefined) {
    refuse('database.host is set, but database.adapter is not. Set it to postgres or mysql.');
  }
  if (adapter === undefined || adapter === 'sqlite')
    return file(name ?? 'storage/app.db', basePath);
  if (name === undefined) refuse(`database.name is needed with the adapter ${adapter}.`);

  const escaped = (part = ''): string => encodeURIComponent(part);
  const server = host?.includes(':') ? `[${host}]` : escaped(host ?? 'localhost');
  const authority = `${escaped(username)}:${escaped(password)}@${server}${port ? `:${port}` : ''}`;
  const built = `${adapter}://${authority}/${escaped(name)}`;
  if (!URL.canParse(built))
    refuse('database.host must be a host name or an address, with no port.');
  return parseUrl(built, basePath);
}

function parseUrl(text: string, basePath: string): Address {
  const [, scheme = '', rest = ''] = /^(\w+):(.*)$/s.exec(text) ?? [];
  const dialect = ADAPTERS.get(scheme.toLowerCase());
  if (scheme === 'file' && rest.startsWith('///')) return file(fileURLToPath(text), basePath);
  if (!dialect) refuse('The database URL must start with sqlite:, postgres:// or mysql://.');
  if (dialect === 'sqlite') return file(rest.replace(/^\/\//, ''), basePath);
  const location = withParsableHost(`${dialect}:${rest}`, dialect);
  if (!URL.canParse(location)) {
    refuse('The database URL is malformed. Percent-encode any / ? # or % in its password.');
  }
  const { host, pathname } = new URL(location);
  return { dialect, location, label: `${dialect}://${host}${pathname}` };
}

/** `user@/db?host=/socket` is how libpq names a socket, but a URL has no user without a host. */
function withParsableHost(location: string, dialect: DialectName): string {
  const named = location.replace(
    /^(\w+:\/\/(?:[^/?#]*@|(?=:\d)))(?=(?::\d+)?(?:[/?]|$))/,
    '$1localhost',
  );
  if (dialect !== 'mysql' || !URL.canParse(named)) return named;
  const url = new URL(named);
  const socket = url.searchParams.get('host');
  if (!socket?.startsWith('/')) return named;
  url.searchParams.delete('host');
  url.searchParams.set('socketPath', socket);
  return url.href;
}

function file(path: string, basePath: string): Address {
  if (path === '') refuse('The SQLite URL names no file. Write sqlite:storage/app.db.');
  const location = path === ':memory:' ? path : resolve(basePath, path);
  return { dialect: 'sqlite', location, label: location };
}

function refuse(message: string): never {
  throw new NeuronError('E_INVALID_SETTINGS', message);
}

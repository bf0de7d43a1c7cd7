import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import type { Cluster, ClusterOptions, Redis } from 'ioredis';
import { messageOf, NeuronError } from '../errors/neuron-error.ts';
import { restoreFastStrings } from '../text/fast-strings.ts';

export type RedisClient = Redis | Cluster;

/** The `redis_*` settings that say which Redis to reach, and how. */
export interface RedisTarget {
  readonly redis_url: string | undefined;
  readonly redis_host: string;
  readonly redis_port: number;
  readonly redis_database: number;
  readonly redis_timeout: number;
  readonly redis_username: string | undefined;
  readonly redis_auth: string | undefined;
  readonly redis_tls: boolean;
  readonly redis_tls_ca: string | undefined;
  readonly redis_sentinels: readonly string[];
  readonly redis_sentinel_name: string;
  readonly redis_sentinel_auth: string | undefined;
  readonly redis_cluster: readonly string[];
}

export type RedisAddress = ReturnType<typeof addressOf>;

/** Merges the URL with the separate keys. Equal addresses can share a connection. */
export function addressOf(target: RedisTarget) {
  const url = target.redis_url ? new URL(target.redis_url) : undefined;
  return {
    host: url ? hostOf(url) : target.redis_host,
    port: Number(url?.port || target.redis_port),
    db: Number(url?.pathname.slice(1) || target.redis_database),
    username: decodeURIComponent(url?.username ?? '') || target.redis_username,
    password: decodeURIComponent(url?.password ?? '') || target.redis_auth,
    tls: target.redis_tls || url?.protocol === 'rediss:' || target.redis_tls_ca !== undefined,
    caFile: target.redis_tls_ca,
    timeout: target.redis_timeout * 1000,
    sentinels: target.redis_sentinels,
    masterName: target.redis_sentinel_name,
    sentinelPassword: target.redis_sentinel_auth,
    cluster: target.redis_cluster,
  };
}

/** A name for logs. It holds no password. */
export function describeAddress(address: RedisAddress): string {
  if (address.cluster.length > 0) return `Redis Cluster at ${address.cluster.join(', ')}`;
  if (address.sentinels.length > 0) return `Redis master "${address.masterName}"`;
  return `Redis at ${address.host}:${address.port}`;
}

/** Gives a maker of clients that neither queue, retry nor reconnect: `RedisConnection` decides that. */
export async function clientFactory(address: RedisAddress): Promise<() => RedisClient> {
  const { Cluster, Redis } = await import('ioredis');
  // ioredis has a class that extends String.
  restoreFastStrings();
  const { host, port, db, username, password, timeout } = address;
  const tls = address.tls ? { ca: await readAuthorities(address.caFile) } : undefined;
  const failFast = { lazyConnect: true, enableOfflineQueue: false };
  const socket = { username, password, tls, connectTimeout: timeout, disconnectTimeout: 100 };

  if (address.cluster.length > 0) {
    const options: ClusterOptions = {
      ...failFast,
      redisOptions: socket,
      clusterRetryStrategy: () => null,
      // ioredis would swap each name for its address, which no certificate names.
      dnsLookup: tls && ((name, found) => found(null, name)),
    };
    return () => new Cluster(address.cluster.map(endpointOf), options);
  }
  const single = { ...failFast, ...socket, db, retryStrategy: () => null };
  if (address.sentinels.length === 0) {
    return () => new Redis({ ...single, host, port, tls: tls && withServerName(tls, host) });
  }
  return () =>
    new Redis({
      ...single,
      sentinels: address.sentinels.map(endpointOf),
      name: address.masterName,
      sentinelPassword: address.sentinelPassword,
      sentinelCommandTimeout: timeout / 2,
      sentinelRetryStrategy: () => null,
      sentinelTLS: tls,
      enableTLSForSentinelMode: address.tls,
      failoverDetector: true,
    });
}

/** The servers that hold keys. A command without a key, such as SCAN, must go to each. */
export function mastersOf(client: RedisClient): Redis[] {
  return 'nodes' in client ? client.nodes('master') : [client];
}

/** Hosted services route by SNI, which Node sends only when it is named. */
function withServerName(tls: ConnectionOptions, host: string): ConnectionOptions {
  return isIP(host) ? tls : { ...tls, servername: host };
}

async function readAuthorities(file: string | undefined): Promise<Buffer | undefined> {
  try {
    return file === undefined ? undefined : await readFile(file);
  } catch (cause) {
    const message = `redis_tls_ca cannot be read: ${messageOf(cause)}`;
    throw new NeuronError('E_INVALID_SETTINGS', message, { cause });
  }
}

function endpointOf(text: string): { host: string; port: number } {
  const url = new URL(`redis://${text}`);
  return { host: hostOf(url), port: Number(url.port) };
}

function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, '');
}

import type { CacheSettings } from '../config/sections/cache.ts';
import { addressOf, describeAddress } from '../support/redis/client.ts';
import { formatSize } from '../support/text/scalars.ts';
import type { CacheEntry, TieredCache } from './tiered-cache.ts';

export interface EntryTotals {
  total: number;
  valid: number;
  /** Past their time, or invalidated. */
  expired: number;
  /** Bytes of the bodies. */
  totalSize: number;
  averageSize: number;
  /** ISO times; null when there are no entries. */
  oldest: string | null;
  newest: string | null;
}

export interface CacheStats extends EntryTotals {
  /** With no password. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** `page`, and each view format. */
  readonly byType: Readonly<Record<string, EntryTotals>>;
  readonly advice: readonly string[];
}

/** The work of `mvc:cache:stats`, as JSON data. Rejects if the storage is unavailable. */
export async function cacheStats(cache: TieredCache, settings: CacheSettings): Promise<CacheStats> {
  const all = noEntries();
  const byType = new Map<string, EntryTotals>();
  await cache.flush();
  for await (const { entry, isValid } of cache.entries()) {
    const ofType = byType.get(entry.type) ?? noEntries();
    byType.set(entry.type, ofType);
    const valid = await isValid();
    for (const totals of [all, ofType]) add(totals, entry, valid);
  }
  return {
    settings: shownSettings(settings),
    ...all,
    byType: Object.fromEntries([...byType].sort(([a], [b]) => a.localeCompare(b))),
    advice: adviceOn(all, settings),
  };
}

function noEntries(): EntryTotals {
  return {
    total: 0,
    valid: 0,
    expired: 0,
    totalSize: 0,
    averageSize: 0,
    oldest: null,
    newest: null,
  };
}

function add(totals: EntryTotals, entry: CacheEntry, valid: boolean): void {
  const created = new Date(entry.createdAt).toISOString();
  totals.total++;
  totals[valid ? 'valid' : 'expired']++;
  totals.totalSize += entry.body.length;
  totals.averageSize = Math.round(totals.totalSize / totals.total);
  if (totals.oldest === null || created < totals.oldest) totals.oldest = created;
  if (totals.newest === null || created > totals.newest) totals.newest = created;
}

function shownSettings(settings: CacheSettings): CacheStats['settings'] {
  const { enabled, storage, path, ttl, html, markdown, json, xml, redis_prefix } = settings;
  const { gc_probability, gc_divisor, max_size, memory_size } = settings;
  const redis = describeAddress(addressOf(settings));
  const place = { file: { path }, redis: { redis, redis_prefix }, memory: {} }[storage];
  const room = { gc_probability, gc_divisor, max_size, memory_size };
  return { enabled, storage, ...place, ttl, html, markdown, json, xml, ...room };
}

function adviceOn(all: EntryTotals, settings: CacheSettings): string[] {
  const { enabled, storage, max_size, gc_probability, gc_divisor } = settings;
  const advice = [
    !enabled && 'The cache is off. Set cache.enabled to use it.',
    storage === 'memory' &&
      'Memory storage lives in each server process, where a command cannot see it.',
    all.expired > 0 &&
      `Run mvc:cache:clear --expired to remove what has expired (${all.expired} of ${all.total}).`,
    all.totalSize > max_size / 2 &&
      `The entries take over half of cache.max_size (${formatSize(max_size)}). Raise it to keep them for their whole time.`,
    storage === 'file' &&
      Math.round(gc_probability * gc_divisor) === 0 &&
      'With this gc_probability and gc_divisor, expired files stay until the cache is full.',
  ];
  return advice.filter((line) => line !== false);
}

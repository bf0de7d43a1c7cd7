import { join } from 'node:path';
import pino from 'pino';
import { onTestFinished } from 'vitest';
import { openCache } from '../../src/cache/open-cache.ts';
import { Reads } from '../../src/cache/reads.ts';
import { ViewCache } from '../../src/cache/views/view-cache.ts';
import { type CacheSettings, cacheSection } from '../../src/config/sections/cache.ts';
import { type ViewsSettings, viewsSection } from '../../src/config/sections/views.ts';
import type { Section } from '../../src/config/setting.ts';
import { CacheHit } from '../../src/events/framework-events.ts';
import { RedisConnections } from '../../src/support/redis/connections.ts';
import type { View } from '../../src/views/view.ts';
import { Views } from '../../src/views/views.ts';
import { type Files, tempFolder, writeFiles } from './temp-folder.ts';

interface Options {
  development?: boolean;
  /** Turns the view cache on. */
  cache?: Partial<CacheSettings>;
  settings?: Partial<ViewsSettings>;
  /** The folder of an earlier call, to stand for a restart or a second process. */
  basePath?: string;
}

const defaultsOf = (section: Section): any =>
  Object.fromEntries(Object.entries(section).map(([key, setting]) => [key, setting.default]));

/** The views of an application whose views folder holds `files`, without its HTTP side. */
export async function openViews(files: Files = {}, options: Options = {}) {
  const { basePath = tempFolder(), development = false } = options;
  const path = join(basePath, 'views');
  writeFiles(path, files);

  const cacheSettings = { ...defaultsOf(cacheSection), ...options.cache };
  const redis = new RedisConnections(pino({ enabled: false }));
  const tiered = await openCache(cacheSettings, { basePath, redis });
  onTestFinished(() => tiered.close());
  const events: any[] = [];
  const cache = new ViewCache(tiered, cacheSettings, {
    enabled: options.cache !== undefined && cacheSettings.enabled,
    events: { wants: () => true, emit: async (event) => void events.push(event) },
  });
  const settings = { ...defaultsOf(viewsSection), ...options.settings };
  const views = new Views<any>({ path, development, cache, settings });

  /** Renders `index.eta` with no layout, unless `view` says otherwise. */
  async function render(data: unknown = {}, view: Partial<View> = {}, context: object = {}) {
    const described = { format: 'html', folder: '', layout: null, data, ...view };
    return String((await views.render(described, { reads: new Reads(), ...context })).body);
  }
  const outcomes = () => events.map((event) => (event instanceof CacheHit ? 'hit' : 'miss'));
  return { views, cache, tiered, render, events, outcomes, basePath, path };
}

/** Renders one template, given as text. */
export async function renderTemplate(source: string, data: unknown = {}) {
  return (await openViews({ 'index.eta': source })).render(data);
}

export async function failureOf(promise: Promise<unknown>): Promise<any> {
  const outcome = await promise.then(
    (value) => ({ value }),
    (error) => ({ error }),
  );
  if ('error' in outcome) return outcome.error;
  throw new Error(`Expected a failure, but got ${outcome.value}`);
}

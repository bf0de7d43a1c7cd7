import type { CacheSettings } from '../../config/sections/cache.ts';
import { CacheHit, CacheMiss } from '../../events/framework-events.ts';
import { currentLocaleKey } from '../../support/ambient.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { EventSink } from '../../support/event-sink.ts';
import { andThen, isThenable, type MaybePromise } from '../../support/maybe-promise.ts';
import { currentTenant } from '../../support/tenant.ts';
import type { CacheEntry } from '../entry.ts';
import type { Reads } from '../reads.ts';
import type { TieredCache } from '../tiered-cache.ts';
import { CostBenefit } from './cost-benefit.ts';
import { DataDigests } from './data-digests.ts';
import type { Body, CachedView, Renderer, Sources } from './renderer.ts';

/** Raise it when the same template and data come to render differently. */
const KEY_VERSION = 1;
/** About what asking a file or Redis costs, in milliseconds. Timing it would count the queue too. */
const STORAGE_TIME = 0.2;

interface Lookup {
  readonly view: CachedView;
  readonly context: { readonly reads: Reads };
  readonly renderer: Renderer;
  readonly ttl: number;
  /** A render that opted in is not judged. */
  readonly costBenefit: CostBenefit | undefined;
}

/** Keeps rendered views, keyed by everything that went into them. */
export class ViewCache {
  readonly #tiered: TieredCache;
  readonly #settings: CacheSettings;
  readonly #enabled: boolean;
  readonly #events: EventSink;
  readonly #formats: ReadonlySet<string>;
  readonly #digests = new DataDigests();
  readonly #costBenefits = new Map<string, CostBenefit>();

  constructor(
    tiered: TieredCache,
    settings: CacheSettings,
    options: { readonly enabled: boolean; readonly events: EventSink },
  ) {
    this.#tiered = tiered;
    this.#settings = settings;
    this.#enabled = options.enabled;
    this.#events = options.events;
    const formats = ['html', 'markdown', 'json', 'xml'] as const;
    this.#formats = new Set(formats.filter((name) => settings.views[name] ?? settings[name]));
  }

  /** Removes every cached view, in all processes. Gives the count of stored entries removed. */
  clear(): Promise<number> {
    return this.#tiered.clear({ type: 'view' });
  }

  /** @internal Whether the settings and the view's own choice allow caching it. */
  covers({ format, cache }: CachedView): boolean {
    return this.#enabled && (cache === undefined ? this.#formats.has(format) : cache !== false);
  }

  /** @internal */
  digest(value: unknown): string | undefined {
    return this.#digests.of(value);
  }

  /** @internal The body of a view that `covers` allows, from the cache where that is safe and pays. */
  fetch(
    view: CachedView,
    context: { readonly reads: Reads },
    renderer: Renderer,
  ): MaybePromise<Body> {
    const costBenefit = view.cache ? undefined : this.#costBenefitOf(view, renderer);
    const plan = costBenefit?.next() ?? 'cache';
    const ttl = this.#ttlOf(view);
    if (plan === 'rest' || ttl === 0) return renderer.render();
    const lookup = { view, context, renderer, ttl, costBenefit };
    if (plan === 'probe') return this.#render(lookup);

    const started = performance.now();
    const key = this.#keyOf(lookup);
    const entry = key === undefined ? undefined : current(this.#tiered.peek(key), renderer);
    costBenefit?.keyed(performance.now() - started);
    if (key !== undefined && !entry && this.#settings.storage !== 'memory') {
      return this.#fetchStored(lookup, key);
    }
    costBenefit?.lookedUp(entry !== undefined);
    if (key === undefined) return renderer.render();
    this.#announce(entry, key, view);
    return entry?.body ?? this.#renderAndStore(lookup, key);
  }

  async #fetchStored(lookup: Lookup, key: string): Promise<Body> {
    // A request that missed at the same moment may have stored the view by now.
    const stored = (await this.#tiered.load(key)) ?? this.#tiered.peek(key);
    const entry = current(stored, lookup.renderer);
    lookup.costBenefit?.lookedUp(entry !== undefined, STORAGE_TIME);
    this.#announce(entry, key, lookup.view);
    if (entry) return entry.body;
    // Other code ran during the wait, and may have changed the data.
    if (this.#keyOf(lookup) !== key) return lookup.renderer.render();
    return this.#renderAndStore(lookup, key);
  }

  #renderAndStore(lookup: Lookup, key: string): MaybePromise<Body> {
    const { view, context, ttl } = lookup;
    const sources: Sources = new Map();
    const { mark } = context.reads;
    const rendered = this.#render(lookup, sources);
    if (context.reads.since(mark) || [...sources.values()].includes(undefined)) return rendered;
    return andThen(rendered, (body) => {
      if (isThenable(rendered) && this.#keyOf(lookup) !== key) return body;
      const meta = { sources: Object.fromEntries(sources) };
      this.#tiered.store(key, { body, type: view.format, ttl, meta });
      return body;
    });
  }

  /** Encoding is timed too, because a hit saves it. */
  #render({ renderer, costBenefit }: Lookup, sources?: Sources): MaybePromise<Buffer> {
    const started = performance.now();
    return andThen(renderer.render(sources), (body) => {
      const bytes = typeof body === 'string' ? Buffer.from(body) : body;
      costBenefit?.rendered(performance.now() - started);
      return bytes;
    });
  }

  #keyOf({ view, renderer, ttl }: Lookup): string | undefined {
    const { format, controller, data } = view;
    const head = [KEY_VERSION, format, controller?.name, renderer.name, ttl, ...renderer.version];
    // A helper or a getter may answer differently for each tenant.
    const tenant = currentTenant();
    if (tenant !== undefined) head.push(`tenant ${tenant}`);
    const locale = currentLocaleKey();
    if (locale !== undefined) head.push(locale);
    return this.#digests.of(data, JSON.stringify(head));
  }

  #ttlOf({ cache }: CachedView): number {
    const ttl = typeof cache === 'object' ? cache.ttl : this.#settings.ttl;
    if (Number.isFinite(ttl) && ttl >= 0) return ttl;
    throw new NeuronError(
      'E_INVALID_ARGUMENT',
      `The ttl of a view must be 0 or more seconds, not ${ttl}.`,
    );
  }

  #costBenefitOf(view: CachedView, renderer: Renderer): CostBenefit {
    const name = `${view.controller?.name} ${renderer.name}`;
    const costBenefit = this.#costBenefits.get(name) ?? new CostBenefit();
    this.#costBenefits.set(name, costBenefit);
    return costBenefit;
  }

  #announce(entry: CacheEntry | undefined, key: string, view: CachedView): void {
    const Event = entry ? CacheHit : CacheMiss;
    if (this.#events.wants(Event)) void this.#events.emit(new Event('view', key, view.controller));
  }
}

/** The entry, unless a layout, partial or shared value that went into it has changed since. */
function current(entry: CacheEntry | undefined, renderer: Renderer): CacheEntry | undefined {
  const sources = entry?.meta?.sources;
  if (typeof sources !== 'object' || sources === null) return undefined;
  const unchanged = Object.entries(sources).every(([name, was]) => renderer.digestOf(name) === was);
  return unchanged ? entry : undefined;
}

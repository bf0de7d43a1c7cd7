import { canonicalTag } from '../../cache/pages/page-cache.ts';
import type { Visit } from '../../cache/pages/page-store.ts';
import type { PageCacheRule } from '../../routing/route.ts';
import { currentLocaleKey } from '../../support/ambient.ts';
import { currentTenant } from '../../support/tenant.ts';
import type { Exchange } from '../exchange.ts';
import { negotiate } from '../negotiate.ts';
import { hasFilters } from './bypass.ts';

/** A request, as the page cache sees it. */
export class PageVisit implements Visit {
  readonly key: string;
  readonly ttl: number;
  readonly stale: number;
  readonly #exchange: Exchange;
  readonly #rule: PageCacheRule;

  /** `edition` tells this deploy's pages from another's. */
  constructor(exchange: Exchange, rule: PageCacheRule, edition: string) {
    const { raw } = exchange;
    // No header or URL holds a line break, so a forged Host cannot pose as part of a path.
    let key = `${edition}\n${raw.protocol}\n${raw.host}\n${raw.url}`;
    for (const name of rule.vary) key += `\n${JSON.stringify(raw.headers[name])}`;
    // A filter may have changed them.
    if (hasFilters(exchange)) key += `\n${JSON.stringify(exchange.params)}`;
    const tenant = currentTenant();
    if (tenant !== undefined) key += `\ntenant ${JSON.stringify(String(tenant))}`;
    const locale = currentLocaleKey();
    if (locale !== undefined) key += `\nlocale ${locale}`;
    this.key = key;
    this.ttl = rule.ttl;
    this.stale = rule.stale;
    this.#exchange = exchange;
    this.#rule = rule;
  }

  tags(): string[] {
    const { params } = this.#exchange;
    const fill = (tag: string) =>
      canonicalTag(tag.replace(/\{(\w+)\}/g, (_, name: string) => params[name] ?? ''));
    return this.#rule.tags.map(fill);
  }

  choose(offered: readonly string[]): string | undefined {
    return negotiate(this.#exchange.raw.headers.accept, offered);
  }
}

import { hash } from 'node:crypto';
import type { Page } from '../../cache/pages/page-store.ts';
import { currentLocaleKey } from '../../support/ambient.ts';
import { currentTenant } from '../../support/tenant.ts';
import type { Exchange } from '../exchange.ts';
import { negotiate } from '../negotiate.ts';
import type { HttpResponse } from '../response.ts';
import type { Handler } from '../stage.ts';

const NOT_FOR_SHARING = /\b(?:private|no-store)\b/i;

export interface Capture {
  readonly response: HttpResponse;
  /** `personal` for a response that depends on who asked; undefined for one that is no page. */
  readonly page: Page | 'personal' | undefined;
}

/** Runs the rest of the route, and judges whether other visitors may be given its response. */
export async function capture(exchange: Exchange, next: Handler): Promise<Capture> {
  // What the filters read is their own affair: they run for every request.
  const { mark } = exchange.reads;
  const tenant = currentTenant();
  const locale = currentLocaleKey();
  const response = await next(exchange);
  const { status, headers, body } = response;
  const isPersonal =
    exchange.reads.personalSince(mark) !== undefined ||
    // The key has only the tenant and the locale that a filter chose.
    currentTenant() !== tenant ||
    currentLocaleKey() !== locale ||
    headers['set-cookie'] !== undefined ||
    headers.vary === '*' ||
    NOT_FOR_SHARING.test(String(headers['cache-control']));
  if (isPersonal) return { response, page: 'personal' };
  if (status !== 200 || !(typeof body === 'string' || body instanceof Uint8Array)) {
    return { response, page: undefined };
  }

  const bytes = Buffer.isBuffer(body) ? body : Buffer.from(body);
  response.body = bytes;
  headers.etag ??= `"${hash('sha256', bytes, 'base64url').slice(0, 27)}"`;
  const { offered } = exchange;
  const chosen = offered && negotiate(exchange.raw.headers.accept, offered);
  // As text, so that no filter can change a list that the cache holds.
  const lines = Object.entries(headers).map(([name, value]) => [name, [value].flat().join(', ')]);
  return { response, page: { body: bytes, headers: Object.fromEntries(lines), offered, chosen } };
}

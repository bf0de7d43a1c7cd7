import { NeuronError } from '../support/errors/neuron-error.ts';
import { html, type SafeHtml } from '../support/text/html.ts';
import { say } from '../support/wording.ts';
import { attributes, type OwnMarkup } from './forms/markup.ts';

/** As `paginate()` gives them. */
export interface PageNumbers {
  readonly page: number;
  readonly pages: number;
}

/** As `cursorPaginate()` gives them. */
export interface PageCursors {
  readonly nextCursor: string | null;
  readonly previousCursor: string | null;
}

export interface PaginationOptions {
  /** The name of the page number, or of the cursor, in the query. */
  readonly parameter?: string;
  /** How many pages to link on each side of the present one. */
  readonly around?: number;
  readonly label?: string;
  readonly previous?: string;
  readonly next?: string;
}

interface PageLink {
  readonly page: number;
  readonly url: string;
  readonly current: boolean;
}

interface Navigation extends Partial<PageNumbers> {
  readonly links: readonly (PageLink | null)[];
  readonly previous: string | undefined;
  readonly next: string | undefined;
}

interface Address {
  readonly path: string;
  readonly search: string;
}

/** Links to the other pages of a list, with the rest of the query as it was sent. */
export function pagination(
  list: PageNumbers | PageCursors,
  address: Address,
  ownMarkup: OwnMarkup,
  options: PaginationOptions = {},
): SafeHtml | '' {
  const hasCursors = !('pages' in Object(list)) && 'nextCursor' in Object(list);
  const navigation = hasCursors
    ? byCursors(list as PageCursors, address, options)
    : byNumbers(list as PageNumbers, address, options);
  if (!navigation) return '';
  const own = ownMarkup('pagination', { ...navigation });
  if (own) return own;

  const { links, previous, next } = navigation;
  const items = [
    previous &&
      html`<li><a href="${previous}" rel="prev">${options.previous ?? say('pagination.previous') ?? 'Previous'}</a></li>`,
    links.map(item),
    next &&
      html`<li><a href="${next}" rel="next">${options.next ?? say('pagination.next') ?? 'Next'}</a></li>`,
  ];
  return html`<nav class="pagination" aria-label="${options.label ?? say('pagination.label') ?? 'Pages'}"><ul>${items}</ul></nav>`;
}

function byNumbers(
  numbers: PageNumbers,
  address: Address,
  options: PaginationOptions,
): Navigation | undefined {
  if (!Number.isInteger(numbers?.page) || !Number.isInteger(numbers.pages)) {
    const message =
      'pagination() needs whole numbers as { page, pages }, as paginate() gives them, or what cursorPaginate() gives.';
    throw new NeuronError('E_VIEW_DATA', message);
  }
  const { page, pages } = numbers;
  if (pages <= 1 && page <= 1) return undefined;
  const { parameter = 'page', around = 2 } = options;
  const link = linker(address, parameter);
  const urlOf = (each: number) => link(each === 1 ? undefined : each);
  const last = Math.max(1, pages);
  const links = pagesToShow(Math.min(page, last), last, around).map((each) =>
    each === null ? null : { page: each, url: urlOf(each), current: each === page },
  );
  const previous = page > 1 ? urlOf(Math.min(page - 1, last)) : undefined;
  const next = page < pages ? urlOf(page + 1) : undefined;
  return { page, pages, links, previous, next };
}

function byCursors(
  cursors: PageCursors,
  address: Address,
  options: PaginationOptions,
): Navigation | undefined {
  const link = linker(address, options.parameter ?? 'cursor');
  const [previous, next] = [cursors.previousCursor, cursors.nextCursor].map((cursor) =>
    cursor ? link(cursor) : undefined,
  );
  return previous || next ? { links: [], previous, next } : undefined;
}

function item(link: PageLink | null): SafeHtml {
  if (!link) return html`<li class="gap" aria-hidden="true">…</li>`;
  const anchor = attributes({ href: link.url, 'aria-current': link.current && 'page' });
  return html`<li><a${anchor}>${link.page}</a></li>`;
}

function linker(
  { path, search }: Address,
  parameter: string,
): (value: number | string | undefined) => string {
  // A browser would read `//host` as another site.
  const base = path.replace(/^[/\\]+/, '/');
  const kept = search
    .split('&')
    .filter((pair) => pair && !new URLSearchParams(pair).has(parameter));
  return (value) => {
    const own = value && [parameter, value].map(encodeURIComponent).join('=');
    const pairs = own ? [...kept, own] : kept;
    return pairs.length > 0 ? `${base}?${pairs.join('&')}` : base;
  };
}

/** The first, the last, and those around the present one. Null stands for two or more between. */
function pagesToShow(page: number, last: number, around: number): (number | null)[] {
  const from = page - around <= 3 ? 1 : page - around;
  const to = page + around >= last - 2 ? last : page + around;
  const middle = Array.from({ length: to - from + 1 }, (_, index) => from + index);
  return [...(from > 1 ? [1, null] : []), ...middle, ...(to < last ? [null, last] : [])];
}

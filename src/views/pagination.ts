import { NeuronError } from '../support/errors/neuron-error.ts';
import { html, type SafeHtml } from '../support/text/html.ts';
import { attributes, type OwnMarkup } from './forms/markup.ts';

/** As `paginate()` gives them. */
export interface PageNumbers {
  readonly page: number;
  readonly pages: number;
}

export interface PaginationOptions {
  /** The name of the page number in the query. */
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

/** Links to the other pages of a list, with the rest of the query as it was sent. */
export function pagination(
  numbers: PageNumbers,
  address: { readonly path: string; readonly search: string },
  ownMarkup: OwnMarkup,
  options: PaginationOptions = {},
): SafeHtml | '' {
  if (!Number.isInteger(numbers?.page) || !Number.isInteger(numbers.pages)) {
    const message =
      'pagination() needs whole numbers as { page, pages }, as paginate() gives them.';
    throw new NeuronError('E_VIEW_DATA', message);
  }
  const { page, pages } = numbers;
  if (pages <= 1 && page <= 1) return '';
  const { parameter = 'page', around = 2 } = options;
  const urlOf = linker(address, parameter);
  const last = Math.max(1, pages);
  const links = pagesToShow(Math.min(page, last), last, around).map((each) =>
    each === null ? null : { page: each, url: urlOf(each), current: each === page },
  );
  const previous = page > 1 ? urlOf(Math.min(page - 1, last)) : undefined;
  const next = page < pages ? urlOf(page + 1) : undefined;
  const own = ownMarkup('pagination', { page, pages, links, previous, next });
  if (own) return own;

  const items = [
    previous &&
      html`<li><a href="${previous}" rel="prev">${options.previous ?? 'Previous'}</a></li>`,
    links.map(item),
    next && html`<li><a href="${next}" rel="next">${options.next ?? 'Next'}</a></li>`,
  ];
  return html`<nav class="pagination" aria-label="${options.label ?? 'Pages'}"><ul>${items}</ul></nav>`;
}

function item(link: PageLink | null): SafeHtml {
  if (!link) return html`<li class="gap" aria-hidden="true">…</li>`;
  const anchor = attributes({ href: link.url, 'aria-current': link.current && 'page' });
  return html`<li><a${anchor}>${link.page}</a></li>`;
}

function linker(
  { path, search }: { path: string; search: string },
  parameter: string,
): (page: number) => string {
  // A browser would read `//host` as another site.
  const base = path.replace(/^[/\\]+/, '/');
  const kept = search
    .split('&')
    .filter((pair) => pair && !new URLSearchParams(pair).has(parameter));
  return (page) => {
    const pairs = page === 1 ? kept : [...kept, `${encodeURIComponent(parameter)}=${page}`];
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

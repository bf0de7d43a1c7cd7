import { restoreFastStrings } from './fast-strings.ts';
import { replaceInSlices, SLICE_LENGTH } from './replace-in-slices.ts';

/**
 * Markup that templates print as it is, with either tag. Never wrap users' text in it: build it
 * with `html`, which escapes what it is given.
 */
export class SafeHtml extends String {}
restoreFastStrings();

/**
 * Builds markup in code. Values are escaped unless they are `SafeHtml`, and a list is joined.
 *
 * ```ts
 * const badge = (label: string) => html`<span class="badge">${label}</span>`;
 * ```
 */
export function html(markup: TemplateStringsArray, ...values: unknown[]): SafeHtml {
  return new SafeHtml(markup.reduce((out, next, index) => out + flatten(values[index - 1]) + next));
}

function flatten(value: unknown): string {
  return Array.isArray(value) ? value.map(flatten).join('') : toHtml(value);
}

/** Any value as markup: text is escaped, `SafeHtml` is kept, and null and undefined are nothing. */
export function toHtml(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(value);
  if (typeof value === 'number') return `${value}`;
  if (value === null || value === undefined) return '';
  return value instanceof SafeHtml ? value.valueOf() : escapeHtml(String(value));
}

const SPECIAL = /["&'<>]/;
const ENTITIES: Readonly<Record<string, string>> = {
  '"': '&quot;',
  '&': '&amp;',
  "'": '&#39;',
  '<': '&lt;',
  '>': '&gt;',
};
const LAST_SPECIAL = '>'.charCodeAt(0);
const ENTITY_BY_CODE = Array.from(
  { length: LAST_SPECIAL + 1 },
  (_, code) => ENTITIES[String.fromCharCode(code)],
);

/** Makes text safe between tags and inside a quoted attribute. Twice as fast as `replace`. */
export function escapeHtml(text: string): string {
  if (!SPECIAL.test(text)) return text;
  if (text.length > SLICE_LENGTH) return escapeLongText(text);
  let escaped = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const entity = code <= LAST_SPECIAL ? ENTITY_BY_CODE[code] : undefined;
    if (entity === undefined) continue;
    escaped = escaped + text.slice(copied, index) + entity;
    copied = index + 1;
  }
  return escaped + text.slice(copied);
}

/** Text that is joined piece by piece keeps a node in memory for each piece. */
function escapeLongText(text: string): string {
  return replaceInSlices(text, new RegExp(SPECIAL, 'g'), (special) => ENTITIES[special] ?? '');
}

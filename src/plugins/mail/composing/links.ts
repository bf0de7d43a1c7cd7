import { html, type UrlHelper } from 'neuron-mvc';

const TAG = /<[a-z](?:"[^"]*"|'[^']*'|[^"'<>])*>/gi;
const ATTRIBUTE = /([\w:-]+)(\s*=\s*)("[^"]*"|'[^']*'|[^\s>]+)/g;
const LINK_NAME = /^(?:href|src|background)$/i;
const NOT_RELATIVE = /^\s*(?:$|#|[a-z][a-z\d+.-]*:)/i;

/** A mail is read where a path leads nowhere, so `postPath()` gives what `postUrl()` does. */
export function absoluteUrlHelper(helper: UrlHelper): UrlHelper {
  return new Proxy(helper, {
    get(target, name) {
      const key = typeof name === 'string' ? name.replace(/Path$/, 'Url') : name;
      const member: unknown = Reflect.get(target, key);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}

/** Users' text is escaped by now, so whatever looks like a tag is one. */
export function withAbsoluteLinks(markup: string, baseUrl: () => string): string {
  const rewrite = (attribute: string, name: string, equals: string, value: string): string => {
    const quote = /^["']/.exec(value)?.[0] ?? '';
    const link = quote ? value.slice(1, -1) : value;
    if (!LINK_NAME.test(name) || NOT_RELATIVE.test(link)) return attribute;
    return name + equals + quote + completed(link, baseUrl()) + quote;
  };
  return markup.replace(TAG, (tag) => tag.replace(ATTRIBUTE, rewrite));
}

/** A path that a helper gave outside the template has the sub-path of `system.url` already. */
function completed(link: string, baseUrl: string): string {
  if (link.startsWith('//')) return `https:${link}`;
  const { origin, pathname } = new URL(baseUrl);
  const hasSubPath = link.replace(/[?#].*|$/s, '/').startsWith(`${pathname}/`);
  return `${html`${hasSubPath ? origin : baseUrl}`}/${link.replace(/^\//, '')}`;
}

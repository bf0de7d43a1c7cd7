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
    const absolute = link.startsWith('//')
      ? `https:${link}`
      : `${html`${baseUrl()}`}/${link.replace(/^\//, '')}`;
    return name + equals + quote + absolute + quote;
  };
  return markup.replace(TAG, (tag) => tag.replace(ATTRIBUTE, rewrite));
}

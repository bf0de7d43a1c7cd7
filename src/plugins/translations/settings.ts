import { type PluginHost, setting, type ValuesOf, type YamlNode } from 'neuron-mvc/plugin';
import { canonicalTag } from './locales/tags.ts';

const list = setting.list('');
const text = setting.string('');

function parseLocales(node: YamlNode): readonly string[] {
  const locales = list.parse(node).map((written) => {
    const tag = canonicalTag(written);
    if (tag) return tag;
    throw new Error(`must list language tags such as en or de-AT, and "${written}" is none`);
  });
  if (locales.length === 0) throw new Error('must list at least one locale');
  return [...new Set(locales)];
}

function parseCookieName(node: YamlNode): string | false {
  const name = text.parse(node) ?? '';
  if (/^[\w.-]+$/.test(name)) return name === 'false' ? false : name;
  throw new Error('must be the name of a cookie, or false');
}

export const settings = {
  locales: setting.custom<readonly string[], readonly string[]>(
    'The locales that visitors can have. The first is the default.',
    list.jsonSchema,
    parseLocales,
    { default: ['en'] },
  ),
  path_prefix: setting.boolean('Whether a path may start with a locale, as in /de/posts.', {
    default: true,
  }),
  cookie: setting.custom<string | false, string | false>(
    "The cookie that holds a visitor's choice, or false for none.",
    { type: ['string', 'boolean'] },
    parseCookieName,
    { default: 'locale' },
  ),
};

export type TranslationsSettings = ValuesOf<typeof settings>;
export type TranslationsHost = PluginHost<TranslationsSettings>;

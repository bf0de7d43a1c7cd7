import { LRUCache } from 'lru-cache';

/** Making a formatter costs far more than using it. */
const formatters = new LRUCache<string, object>({ max: 1000 });

function shared<Options, Formatter extends object>(
  Class: new (locale: string, options?: Options) => Formatter,
): (locale: string, options?: Options) => Formatter {
  return (locale, options) => {
    const key = `${Class.name} ${locale} ${JSON.stringify(options)}`;
    const known = formatters.get(key);
    if (known) return known as Formatter;
    const made = new Class(locale, options);
    formatters.set(key, made);
    return made;
  };
}

export const numberFormat = shared<Intl.NumberFormatOptions, Intl.NumberFormat>(Intl.NumberFormat);
export const dateFormat = shared<Intl.DateTimeFormatOptions, Intl.DateTimeFormat>(
  Intl.DateTimeFormat,
);
export const pluralRules = shared<Intl.PluralRulesOptions, Intl.PluralRules>(Intl.PluralRules);
export const relativeFormat = shared<Intl.RelativeTimeFormatOptions, Intl.RelativeTimeFormat>(
  Intl.RelativeTimeFormat,
);

const MAX_ZONE_LENGTH = 64;

/** `Europe/Berlin` for `europe/berlin`. Undefined for what is no time zone. */
export function canonicalZone(timeZone: unknown): string | undefined {
  if (typeof timeZone !== 'string' || timeZone.length > MAX_ZONE_LENGTH) return undefined;
  try {
    return dateFormat('en', { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

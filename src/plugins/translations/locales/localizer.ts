import { parseCookie } from 'cookie';
import type { HttpResponse, Request } from 'neuron-mvc';
import { type Ambient, addVary, currentAmbient, type Localizer } from 'neuron-mvc/plugin';
import type { TranslationsSettings } from '../settings.ts';
import type { Translator } from '../translator.ts';
import { beginReading, wasRead } from './reading.ts';

const FIRST_SEGMENT = /^\/([\w-]{2,35})(?=[/?#]|$)/;

const ambients = new WeakMap<Request, Ambient>();

/** The request's own, even in a callback that another request's context happens to run. */
export function ambientOf(request: Request): Ambient | undefined {
  // The request that refreshes a cached page is a copy, which never arrived.
  return ambients.get(request) ?? currentAmbient();
}

/** Takes the locale from the path, else from the cookie, else from `Accept-Language`. */
export function createLocalizer(
  translator: Translator,
  { path_prefix, cookie }: TranslationsSettings,
): Localizer {
  const { locales } = translator;
  const prefixes = {
    of(url: string): string {
      const [prefix = '', segment = ''] = FIRST_SEGMENT.exec(url) ?? [];
      return locales.named(segment) ? prefix : '';
    },
    current(): string {
      const ambient = currentAmbient();
      return ambient?.localeInPath ? `/${translator.localeOf(ambient)}` : '';
    },
  };
  const fromCookie = (header = ''): string | undefined =>
    cookie && header.includes(cookie) ? locales.closestTo(parseCookie(header)[cookie]) : undefined;

  return {
    prefixes: path_prefix ? prefixes : undefined,
    receive({ request, ambient, headers, prefix }) {
      const choice = prefix
        ? { locale: locales.named(prefix.slice(1)), localeInPath: true }
        : { locale: fromCookie(headers.cookie) ?? locales.negotiate(headers['accept-language']) };
      ambients.set(request, Object.assign(ambient, choice));
      beginReading(ambient);
      translator.lendWords(ambient);
      return (response) => {
        const { headers: sent } = labelled(response, ambient);
        // A page from the cache was not read again, but has kept its label.
        if (prefix || !sent['content-language']) return;
        addVary(sent, 'Accept-Language');
        if (cookie) addVary(sent, 'Cookie');
      };
    },
  };
}

/** Names the language of a response that was made in one. */
export function labelled(response: HttpResponse, ambient: Ambient | undefined): HttpResponse {
  if (ambient?.locale && wasRead(ambient)) response.headers['content-language'] ??= ambient.locale;
  return response;
}

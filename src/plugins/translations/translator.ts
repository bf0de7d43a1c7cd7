import type { SafeHtml } from 'neuron-mvc';
import {
  type Ambient,
  currentAmbient,
  messageOf,
  setWording,
  type Wording,
} from 'neuron-mvc/plugin';
import type { Reader } from './formats.ts';
import { LocaleSet } from './locales/locale-set.ts';
import { noteRead } from './locales/reading.ts';
import { languageOf } from './locales/tags.ts';
import { type Catalogue, isFrameworkKey } from './messages/catalogue.ts';
import { formatMessage, type Values } from './messages/format-message.ts';

/** Keys may come from data, so the list of those that were logged must end somewhere. */
const MAX_WARNINGS = 1000;
const MAX_LOGGED_KEY = 200;

/** Turns keys into text, for the locale and the time zone of an ambient context. */
export class Translator {
  readonly locales: LocaleSet;
  readonly #catalogue: Catalogue;
  readonly #timezone: string;
  readonly #warn: (message: string) => void;
  readonly #warned = new Set<string>();

  constructor(catalogue: Catalogue, timezone: string, warn: (message: string) => void) {
    this.locales = new LocaleSet(catalogue.locales);
    this.#catalogue = catalogue;
    this.#timezone = timezone;
    this.#warn = warn;
  }

  /** A job may have been stored under a locale that is gone, and a mail may name any. */
  localeOf(ambient: Ambient | undefined): string {
    return this.locales.closestTo(ambient?.locale) ?? this.locales.default;
  }

  /** Notes that the response, if there is one, depends on the locale. */
  readerOf(ambient: Ambient | undefined): Reader {
    noteRead(ambient);
    return { locale: this.localeOf(ambient), timezone: ambient?.timezone ?? this.#timezone };
  }

  translate(ambient: Ambient | undefined, key: string, values?: Values): string | SafeHtml {
    const reader = this.readerOf(ambient);
    const own = this.#catalogue.of(reader.locale).get(key);
    const message = own ?? this.#catalogue.of(this.locales.default).get(key);
    if (!own) {
      const shown = message ? `that of ${message.locale}` : 'its key';
      const name = JSON.stringify(String(key).slice(0, MAX_LOGGED_KEY));
      this.#warnOnce(`The message ${name} is missing in ${reader.locale}, so ${shown} is shown.`);
    }
    return message ? formatMessage(message, values ?? {}, reader) : String(key);
  }

  /** Has the framework speak the ambient locale. */
  lendWords(ambient: Ambient): void {
    setWording(ambient, this.#word);
  }

  readonly #word: Wording = (key, values) => {
    const reader = this.readerOf(currentAmbient());
    // The framework's own English is closer to an English reader than the default locale.
    const fallsBack = languageOf(reader.locale) !== 'en' || !isFrameworkKey(key);
    const message =
      this.#catalogue.of(reader.locale).get(key) ??
      (fallsBack ? this.#catalogue.of(this.locales.default).get(key) : undefined);
    try {
      return message && String(formatMessage(message, values, reader));
    } catch (error) {
      // A mistake in the words for an error must not turn it into another.
      this.#warnOnce(messageOf(error));
      return undefined;
    }
  };

  #warnOnce(message: string): void {
    if (this.#warned.has(message) || this.#warned.size >= MAX_WARNINGS) return;
    this.#warned.add(message);
    this.#warn(message);
  }
}

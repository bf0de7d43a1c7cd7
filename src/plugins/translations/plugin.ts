import { plugin } from 'neuron-mvc/plugin';
import type { Formats } from './formats.ts';
import { keepGeneratedText } from './generated-text.ts';
import type { Translate } from './message-types.ts';
import { declareMessages } from './messages/declarations.ts';
import { setUpTranslations, type Translations } from './set-up.ts';
import { settings } from './settings.ts';

declare module 'neuron-mvc/plugin' {
  interface AppMembers {
    readonly translations: Translations;
  }
  interface RequestMembers {
    readonly t: Translate;
    readonly format: Formats;
    /** One of `translations.locales`. */
    readonly locale: string;
    /** Chooses the locale for the rest of the request. False, with no change, if none fits. */
    readonly setLocale: (locale: string | null | undefined) => boolean;
    /** Chooses the time zone for the rest of the request. False, with no change, for an unknown one. */
    readonly setTimezone: (timezone: string | null | undefined) => boolean;
  }
  interface ViewValues {
    readonly t: Translate;
    readonly format: Formats;
    readonly locale: string;
    /** The address of this page in another locale. */
    readonly localePath: (locale: string) => string;
  }
}

export default plugin({
  name: 'translations',
  settings,
  types: declareMessages,
  generatedText: keepGeneratedText,
  setup: setUpTranslations,
});

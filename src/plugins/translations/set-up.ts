import { type Application, type HttpResponse, NeuronError, type Request } from 'neuron-mvc';
import { type Ambient, currentAmbient, withAmbient } from 'neuron-mvc/plugin';
import { createFormats, type Formats } from './formats.ts';
import { canonicalZone } from './intl.ts';
import { ambientOf, createLocalizer, labelled } from './locales/localizer.ts';
import { noteRead } from './locales/reading.ts';
import type { Translate } from './message-types.ts';
import { Catalogue } from './messages/catalogue.ts';
import { checkArguments, checkCompleteness } from './messages/compare.ts';
import type { Values } from './messages/format-message.ts';
import type { TranslationsHost } from './settings.ts';
import { Translator } from './translator.ts';

/** `app.translations`. It speaks the locale of the request or the job that calls it. */
export interface Translations {
  /** The default comes first. */
  readonly locales: readonly string[];
  readonly locale: string;
  readonly t: Translate;
  readonly format: Formats;
  /** Runs `work`, and all that it starts, in the closest locale or else the default. */
  withLocale<T>(locale: string | null | undefined, work: () => T): T;
}

export function setUpTranslations(app: Application, host: TranslationsHost): void {
  const { settings, problems } = host;
  const catalogue = new Catalogue(host.configDir, settings.locales, problems);
  checkArguments(catalogue, problems);
  if (host.offline) checkCompleteness(catalogue, problems);
  const timezone = app.settings.get('system', 'timezone');
  const translator = new Translator(catalogue, timezone, (message) => app.log.warn(message));
  const translations = createTranslations(translator, timezone);
  host.extendApp('translations', translations);
  localizeRequests(host, translator);
  addChoices(host, translator);

  const members = {
    t: (request: Request) => translateIn(translator, () => ambientOf(request)),
    locale: (request: Request) => translator.readerOf(ambientOf(request)).locale,
    format: (request: Request) =>
      createFormats(
        () => translator.readerOf(ambientOf(request)),
        () => host.markTransient(request, 'the clock'),
      ),
  };
  // The view cache asks for it in place of rendering, so the response depends on the locale even then.
  const digest = (): string => {
    noteRead(currentAmbient());
    return catalogue.digest;
  };
  for (const name of ['t', 'locale', 'format'] as const) {
    host.extendRequest(name, members[name]);
    host.viewValue(name, members[name], { digest, standalone: () => translations[name] });
  }
}

function createTranslations(translator: Translator, timezone: string): Translations {
  return {
    locales: translator.locales.all,
    get locale() {
      return translator.readerOf(currentAmbient()).locale;
    },
    t: translateIn(translator, currentAmbient),
    format: createFormats(() => translator.readerOf(currentAmbient())),
    withLocale(wanted, work) {
      const locale = translator.locales.closestTo(wanted) ?? translator.locales.default;
      const changes = { locale, timezone: currentAmbient()?.timezone ?? timezone };
      translator.lendWords(changes);
      return withAmbient(changes, work);
    },
  };
}

function translateIn(translator: Translator, ambient: () => Ambient | undefined): Translate {
  return ((key: string, values?: Values) =>
    translator.translate(ambient(), key, values)) as Translate;
}

function localizeRequests(host: TranslationsHost, translator: Translator): void {
  const localizer = createLocalizer(translator, host.settings);
  host.localize(localizer);
  // Inside the page cache, which then keeps the label with the page.
  host.stage('afterGuard', ({ methods }) => {
    if (!methods.includes('GET')) return undefined;
    return (request, next) => {
      const label = (response: HttpResponse) => labelled(response, ambientOf(request));
      const response = next();
      return response instanceof Promise ? response.then(label) : label(response);
    };
  });
  host.check((routes) => {
    for (const { path, label, locate } of routes) {
      const prefix = localizer.prefixes?.of(path);
      if (!prefix) continue;
      const message = `${prefix} is taken for a locale, so no request would reach it. Change its path, or set translations.path_prefix to false.`;
      host.problems.error(locate(), `${label}: ${message}`);
    }
  });
}

/** The ways in which a visitor, or a filter on their behalf, picks another locale or zone. */
function addChoices(host: TranslationsHost, { locales }: Translator): void {
  const setter =
    (name: 'locale' | 'timezone', understand: (wanted: unknown) => string | undefined) =>
    (request: Request) =>
    (wanted: unknown): boolean => {
      const value = understand(wanted);
      // A new context would end with the filter, so the request's own is changed.
      if (value) Object.assign(ambientOf(request) ?? {}, { [name]: value });
      return value !== undefined;
    };
  host.extendRequest(
    'setLocale',
    setter('locale', (wanted) => locales.closestTo(wanted)),
  );
  host.extendRequest('setTimezone', setter('timezone', canonicalZone));
  host.viewValue('localePath', (request) => (wanted: string) => {
    if (!host.settings.path_prefix) refuse('it.localePath() needs translations.path_prefix.');
    const locale =
      locales.named(String(wanted)) ??
      refuse(`it.localePath() takes one of ${locales.all.join(', ')}, not "${wanted}".`);
    return request.urlHelper.pathTo(`/${locale}${request.url.replace(/^\/(?=\?|$)/, '')}`);
  });
}

function refuse(message: string): never {
  throw new NeuronError('E_INVALID_ARGUMENT', message);
}

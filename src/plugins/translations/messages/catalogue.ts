import { hash } from 'node:crypto';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { languageOf, lineageOf } from '../locales/tags.ts';
import {
  findLocaleFiles,
  type LocaleFile,
  type Message,
  type Report,
  readLocaleFile,
} from './locale-file.ts';

const SHIPPED = fileURLToPath(new URL('../words', import.meta.url));

/** For commands, which leave mistakes to boot and to `neuron check`. */
export const UNREPORTED: Report = { error() {}, warn() {} };

/** The messages of an application, and those that the framework ships for its languages. */
export class Catalogue {
  readonly folder: string;
  readonly locales: readonly string[];
  /** The application's own, by locale. */
  readonly files: ReadonlyMap<string, LocaleFile>;
  /** The paths of those that no listed locale needs. */
  readonly unused: readonly string[];
  /** Changes when any message does. */
  readonly digest: string;
  readonly #messages: ReadonlyMap<string, ReadonlyMap<string, Message>>;

  constructor(configDir: string, locales: readonly string[], problems: Report) {
    this.folder = join(configDir, 'locales');
    this.locales = locales;
    const needed = new Set(locales.flatMap(lineageOf));
    const read = (paths: ReadonlyMap<string, string>): Map<string, LocaleFile> =>
      new Map(
        [...paths]
          .filter(([locale]) => needed.has(locale))
          .map(([locale, path]) => [locale, readLocaleFile(path, locale, problems)]),
      );
    const paths = findLocaleFiles(this.folder, problems);
    this.files = read(paths);
    this.unused = [...paths].flatMap(([locale, path]) => (needed.has(locale) ? [] : path));
    const shipped = read(findLocaleFiles(SHIPPED, problems));
    const merged = (locale: string): Map<string, Message> => {
      const files = [...this.filesOf(locale), shipped.get(languageOf(locale))];
      return new Map(files.toReversed().flatMap((file) => [...(file?.messages ?? [])]));
    };
    this.#messages = new Map(locales.map((locale) => [locale, merged(locale)]));
    const texts = locales.map((locale) =>
      [...this.of(locale)].map(([key, { source }]) => [key, source]),
    );
    this.digest = hash('sha256', JSON.stringify([locales, texts]), 'base64url');
  }

  get defaultLocale(): string {
    return this.locales[0] ?? 'en';
  }

  /** What a locale has without the default's help: its own file, its language's, and what is shipped. */
  of(locale: string): ReadonlyMap<string, Message> {
    return this.#messages.get(locale) ?? new Map();
  }

  /** The application's files for a locale, the closest first. */
  filesOf(locale: string): LocaleFile[] {
    return lineageOf(locale).flatMap((each) => this.files.get(each) ?? []);
  }

  /** The messages of the default locale that the application wrote, which every locale should have. */
  get reference(): Message[] {
    const keys = this.filesOf(this.defaultLocale).flatMap(({ messages }) => [...messages.keys()]);
    return [...new Set(keys)].flatMap((key) => this.of(this.defaultLocale).get(key) ?? []);
  }
}

/** The framework's words for a language. */
export function shippedFile(language: string): LocaleFile | undefined {
  const path = findLocaleFiles(SHIPPED, UNREPORTED).get(language);
  return path === undefined ? undefined : readLocaleFile(path, language, UNREPORTED);
}

/** Its English stands in the framework, or in a DTO, and needs no file. */
export function isFrameworkKey(key: string): boolean {
  return key.startsWith('neuron.');
}

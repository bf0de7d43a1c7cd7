import { join } from 'node:path';
import { didYouMean } from 'neuron-mvc/plugin';
import { languageOf, lineageOf } from '../locales/tags.ts';
import { type Catalogue, isFrameworkKey, shippedFile } from './catalogue.ts';
import type { Message, Report } from './locale-file.ts';

/** Under these, the keys are the names of an application's own fields and statuses. */
const OPEN_KEY = /^neuron\.(?:labels|hints|choices|statuses)\./;
const TAG = /<\/[a-z]\w*>|<(?:br|hr|img)\b[^>]*>/i;

/** Reports the translations that would fail when they are shown. */
export function checkArguments(catalogue: Catalogue, problems: Report): void {
  for (const [message, original] of translationsIn(catalogue)) {
    for (const [name, kind] of message.arguments) {
      const expected = original.arguments.get(name);
      const kinds = [kind, expected];
      const about = `the message "${message.key}"`;
      if (!expected) {
        const hint = didYouMean(name, [...original.arguments.keys()]);
        problems.error(
          message.at,
          `${about} has the argument {${name}}, which it lacks in ${original.locale}.${hint}`,
        );
      } else if (kind !== expected && kinds.includes('date') && !kinds.includes('text')) {
        problems.error(
          message.at,
          `${about} takes {${name}} as a ${kind}, but in ${original.locale} as a ${expected}.`,
        );
      }
    }
  }
}

/** Warns of all that works, but is likely unfinished or mistyped. */
export function checkCompleteness(catalogue: Catalogue, problems: Report): void {
  for (const file of catalogue.unused) {
    problems.warn(
      { file },
      'this file is not read, because translations.locales lacks its locale.',
    );
  }
  for (const locale of catalogue.locales) warnOfMissing(catalogue, locale, problems);
  warnOfUnknown(catalogue, problems);
  for (const [{ key, at, arguments: own }, original] of translationsIn(catalogue)) {
    for (const name of [...original.arguments.keys()].filter((each) => !own.has(each))) {
      problems.warn(
        at,
        `the message "${key}" lacks the argument {${name}}, which it has in ${original.locale}.`,
      );
    }
  }
  for (const { key, at, source } of ownMessages(catalogue)) {
    if (!TAG.test(source) || key.endsWith('_html')) continue;
    problems.warn(
      at,
      `the tags in the message "${key}" will be shown as text. For markup, end its key in _html.`,
    );
  }
}

function warnOfMissing(catalogue: Catalogue, locale: string, problems: Report): void {
  // What de lacks is not said again for de-AT.
  if (
    lineageOf(locale)
      .slice(1)
      .some((each) => catalogue.locales.includes(each))
  )
    return;
  const files = catalogue.filesOf(locale);
  const messages = catalogue.of(locale);
  const isEnglish = languageOf(locale) === 'en';
  for (const { key, at } of catalogue.reference) {
    const isThere = messages.has(key) || files.some(({ malformed }) => malformed.has(key));
    if (isThere || (isEnglish && isFrameworkKey(key))) continue;
    problems.warn(at, `the message "${key}" is missing in ${locale}.`);
  }
  if (isEnglish || messages.has('neuron.validation.required')) return;
  const file = files[0]?.path ?? join(catalogue.folder, `${locale}.yaml`);
  problems.warn(
    { file },
    `the framework has no words of its own in ${locale}. Translate those of ${shippedFile('de')?.path} here.`,
  );
}

function warnOfUnknown(catalogue: Catalogue, problems: Report): void {
  const { defaultLocale } = catalogue;
  const words = [...(shippedFile('de')?.messages.keys() ?? [])];
  const known = new Set([
    ...words,
    ...catalogue.reference.map(({ key }) => key).filter((key) => !isFrameworkKey(key)),
    ...catalogue.filesOf(defaultLocale).flatMap(({ malformed }) => [...malformed]),
  ]);
  for (const { key, at } of ownMessages(catalogue)) {
    if (known.has(key) || OPEN_KEY.test(key)) continue;
    const cause = isFrameworkKey(key)
      ? "is none of the framework's"
      : `is missing in ${defaultLocale}`;
    problems.warn(at, `the message "${key}" ${cause}.${didYouMean(key, [...known])}`);
  }
}

function ownMessages({ files }: Catalogue): Message[] {
  return [...files.values()].flatMap(({ messages }) => [...messages.values()]);
}

/** Each with the default locale's message. The framework's words may use any of their values. */
function translationsIn(catalogue: Catalogue): [Message, Message][] {
  return ownMessages(catalogue).flatMap((message): [Message, Message][] => {
    const original = catalogue.of(catalogue.defaultLocale).get(message.key);
    return original && original !== message && !isFrameworkKey(message.key)
      ? [[message, original]]
      : [];
  });
}

import type { PluginProject } from 'neuron-mvc/plugin';
import type { TranslationsSettings } from '../settings.ts';
import { Catalogue, UNREPORTED } from './catalogue.ts';
import type { Message } from './locale-file.ts';
import type { ArgumentKind } from './parse-message.ts';

const TYPES: Readonly<Record<ArgumentKind, string>> = {
  text: 'string | number | bigint | null',
  choice: 'string | number | boolean | null',
  count: 'number | bigint',
  // A decimal column gives text.
  number: 'number | bigint | string',
  date: 'Date | number | string',
};

const STRICTEST_FIRST: readonly ArgumentKind[] = ['date', 'count', 'number', 'choice'];

/** The source that merges the keys of the default locale, with their arguments, into `Messages`. */
export function declareMessages({
  configDir,
  settings,
}: PluginProject<TranslationsSettings>): string {
  const catalogue = new Catalogue(configDir, settings.locales, UNREPORTED);
  const members = catalogue.reference.map(
    (message) => `    ${JSON.stringify(message.key)}: ${valuesType(message, catalogue)};\n`,
  );
  if (members.length === 0) return '';
  return `declare module 'neuron-mvc/translations' {\n  interface Messages {\n${members.join('')}  }\n}`;
}

function valuesType({ key, arguments: own }: Message, catalogue: Catalogue): string {
  const members = [...own.keys()].map((name) => {
    // Another language may need a plural where the default only prints the number.
    const kinds = catalogue.locales.map((locale) =>
      catalogue.of(locale).get(key)?.arguments.get(name),
    );
    const kind = STRICTEST_FIRST.find((each) => kinds.includes(each));
    const markup = !kind && key.endsWith('_html') ? " | import('neuron-mvc').SafeHtml" : '';
    return `${JSON.stringify(name)}: ${TYPES[kind ?? 'text']}${markup}`;
  });
  return members.length > 0 ? `{ ${members.join('; ')} }` : 'Record<never, never>';
}

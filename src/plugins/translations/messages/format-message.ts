import { type Formatters, formatToParts, IntlMessageFormat } from 'intl-messageformat';
import { html, NeuronError, SafeHtml } from 'neuron-mvc';
import { messageOf } from 'neuron-mvc/plugin';
import { formatDate, type Reader, toAmount } from '../formats.ts';
import { numberFormat, pluralRules } from '../intl.ts';
import type { Message } from './locale-file.ts';

export type Values = Readonly<Record<string, unknown>>;

/** The library escapes nothing, so for markup each value is escaped before it sees them. */
export function formatMessage(message: Message, values: Values, reader: Reader): string | SafeHtml {
  const { key, locale, elements } = message;
  const isMarkup = key.endsWith('_html');
  try {
    const prepared = prepare(message, values, isMarkup);
    const formatters = formattersFor(message, reader);
    const parts = formatToParts(elements, locale, formatters, IntlMessageFormat.formats, prepared);
    const text = parts.map(({ value }) => value).join('');
    return isMarkup ? new SafeHtml(text) : text;
  } catch (cause) {
    const reason = `The message "${key}" cannot be shown in ${locale}. ${messageOf(cause)}`;
    throw new NeuronError('E_INVALID_ARGUMENT', reason, { cause });
  }
}

function prepare(message: Message, values: Values, isMarkup: boolean): Values {
  const entries = [...message.arguments].map(([name, kind]) => {
    const value = values[name];
    if (value === undefined) throw new Error(`It needs a value for {${name}}.`);
    if (kind === 'count' || kind === 'number') return [name, toAmount(value)];
    if (kind === 'date' && (value instanceof Date || typeof value === 'number'))
      return [name, value];
    return [name, String(isMarkup ? html`${value}` : (value ?? ''))];
  });
  return Object.fromEntries(entries);
}

/** Plurals follow the language that was found, and numbers and dates the reader. */
function formattersFor({ locale }: Message, reader: Reader): Formatters {
  return {
    getPluralRules: (_, options) => pluralRules(locale, options),
    getNumberFormat: (_, options) =>
      numberFormat(reader.locale, options as Intl.NumberFormatOptions),
    getDateTimeFormat: (_, options) =>
      ({ format: (value: unknown) => formatDate(value, reader, options) }) as Intl.DateTimeFormat,
  };
}

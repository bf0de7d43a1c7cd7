import { type MessageFormatElement, parse, TYPE } from '@formatjs/icu-messageformat-parser';
import { IntlMessageFormat } from 'intl-messageformat';
import { messageOf } from 'neuron-mvc/plugin';
import { dateFormat, numberFormat } from '../intl.ts';

/** What a message does with an argument. `text` takes any value. */
export type ArgumentKind = 'text' | 'choice' | 'count' | 'number' | 'date';

export interface ParsedMessage {
  readonly elements: MessageFormatElement[];
  readonly arguments: ReadonlyMap<string, ArgumentKind>;
}

/** To the parser, the apostrophes of `l'{name}` and `<a href='{url}'>` would start a quotation. */
const MEANT_AS_WRITTEN = /(?<=[\p{L}=])'(?=\{\s*\w)|(?<!')'(?=[<>])/gu;
const QUOTED_ARGUMENT = /(?<!')'(\{\w+\})/;

const KINDS: Partial<Record<TYPE, ArgumentKind>> = {
  [TYPE.argument]: 'text',
  [TYPE.select]: 'choice',
  [TYPE.number]: 'number',
  [TYPE.plural]: 'count',
  [TYPE.date]: 'date',
  [TYPE.time]: 'date',
};

/** Throws the end of a sentence about the message, such as `is malformed: …`. */
export function parseMessage(source: string, locale: string): ParsedMessage {
  const text = source.replace(MEANT_AS_WRITTEN, "''");
  const [, quoted] = QUOTED_ARGUMENT.exec(text) ?? [];
  if (quoted) {
    throw new Error(
      `has an apostrophe that keeps ${quoted} from being filled in. Write two, or ’.`,
    );
  }
  const elements = parseSyntax(text, locale);
  const kinds = new Map<string, ArgumentKind>();
  for (const element of flatten(elements)) {
    const kind = KINDS[element.type];
    if (!kind || !('value' in element)) continue;
    checkStyle(element, locale);
    if ((kinds.get(element.value) ?? 'text') === 'text') kinds.set(element.value, kind);
  }
  return { elements, arguments: kinds };
}

function parseSyntax(text: string, locale: string): MessageFormatElement[] {
  try {
    return parse(text, { ignoreTag: true, locale: new Intl.Locale(locale) });
  } catch (error) {
    // The parser names a mistake by a constant, such as MISSING_OTHER_CLAUSE.
    const cause = messageOf(error).replace(/^[A-Z_]+$/, (name) =>
      name.toLowerCase().replaceAll('_', ' '),
    );
    const offset: unknown = Object(error).location?.start.offset;
    const rest = typeof offset === 'number' ? text.slice(offset, offset + 30) : '';
    throw new Error(`is malformed: ${cause}${rest && `, at ${JSON.stringify(rest)}`}.`);
  }
}

function flatten(elements: readonly MessageFormatElement[]): MessageFormatElement[] {
  return elements.flatMap((element) => [
    element,
    ...Object.values('options' in element ? element.options : {}).flatMap(({ value }) =>
      flatten(value),
    ),
  ]);
}

/** The library would ignore an unknown style, and fail on a wrong one only when it is shown. */
function checkStyle(element: MessageFormatElement, locale: string): void {
  if (!('style' in element) || !element.style) return;
  const { style, type } = element;
  const kind = type === TYPE.number ? 'number' : type === TYPE.date ? 'date' : 'time';
  if (typeof style === 'string') {
    const known = Object.keys(IntlMessageFormat.formats[kind]).filter(
      (name) => name !== 'currency',
    );
    if (known.includes(style)) return;
    const skeleton = kind === 'number' ? '::currency/EUR' : '::yMMMd';
    throw new Error(
      `has the ${kind} style "${style}". Write ${known.join(', ')}, or a skeleton such as ${skeleton}.`,
    );
  }
  try {
    (kind === 'number' ? numberFormat : dateFormat)(locale, style.parsedOptions as never);
  } catch (error) {
    throw new Error(`has a ${kind} skeleton that cannot be used: ${messageOf(error)}`);
  }
}

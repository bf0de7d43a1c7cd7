import type { SafeHtml } from 'neuron-mvc';

/** The arguments of each message, by its key. `neuron types` fills it from the locale files. */
// biome-ignore lint/suspicious/noEmptyInterface: generated types merge into it
export interface Messages {}

export type MessageKey = [keyof Messages] extends [never] ? string : keyof Messages & string;

type ValuesOf<Key> = [Key] extends [keyof Messages]
  ? ValuesForAll<Messages[Key]> extends infer Values
    ? [keyof Values] extends [never]
      ? []
      : [values: Values]
    : never
  : [values?: Readonly<Record<string, unknown>>];

/** A key that is one of several needs the arguments of them all. */
type ValuesForAll<Each> = (Each extends unknown ? (each: Each) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

/**
 * Gives a message in the current locale. A key that ends in `_html` gives markup, in which the
 * values are escaped.
 *
 * ```ts
 * request.t('inbox.unread', { count: 3 });
 * ```
 */
export type Translate = <Key extends MessageKey>(
  key: Key,
  ...values: ValuesOf<Key>
) => Key extends `${string}_html` ? SafeHtml : string;

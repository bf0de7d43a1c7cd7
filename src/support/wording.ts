import { type Ambient, currentAmbient } from './ambient.ts';

export type PhraseValues = Readonly<Record<string, string | number>>;

/** Gives the text of a key in the ambient locale, or nothing to keep the English. */
export type Wording = (key: string, values: PhraseValues) => string | undefined;

/** A symbol is copied with the ambient data, but never stored with it. */
const WORDING = Symbol('wording');

type Worded = Ambient & { [WORDING]?: Wording };

const phrases = new WeakMap<object, readonly [key: string, values: () => PhraseValues]>();

/** Has `say` ask `wording`, wherever this ambient context or a copy of it is the current one. */
export function setWording(ambient: Ambient, wording: Wording): void {
  (ambient as Worded)[WORDING] = wording;
}

/**
 * The way of every word that the framework shows a visitor. It gives nothing where no plugin has
 * a text, so the English stands beside the call.
 *
 * ```ts
 * const label = say('pagination.next') ?? 'Next';
 * ```
 */
export function say(key: string, values?: PhraseValues): string | undefined {
  return currentWording()?.(`neuron.${key}`, values ?? {});
}

/** For a text that the application declared, which may be a key of its own messages. */
export function sayOwn(text: string | undefined, values?: PhraseValues): string | undefined {
  return text === undefined ? undefined : currentWording()?.(text, values ?? {});
}

function currentWording(): Wording | undefined {
  return (currentAmbient() as Worded | undefined)?.[WORDING];
}

/** Names the key of an error's message. Logs keep the English, and the visitor is told the key's text. */
export function phrased<E extends Error>(
  error: E,
  key: string,
  values: PhraseValues | (() => PhraseValues) = {},
): E {
  phrases.set(error, [key, typeof values === 'function' ? values : () => values]);
  return error;
}

/** The message of a `phrased` error in the visitor's language, if there is one. */
export function sayError(error: unknown, known?: PhraseValues): string | undefined {
  const phrase = phrases.get(error as object);
  return phrase && say(phrase[0], { ...phrase[1](), ...known });
}

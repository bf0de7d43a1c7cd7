import { isPlainObject } from '../../support/objects.ts';
import { readKey } from '../paths.ts';

/**
 * A browser has one way to say "nothing". So that an untouched edit form changes nothing, it notes
 * what a blank field stands for: `_blank[note]=text`, or `home[_blank][note]=text` inside an object.
 */
export const BLANKS = '_blank';

const MEANINGS = ['text', 'null', 'absent'] as const;

/** Empty text, a list that is null, or no value at all. */
export type Blank = (typeof MEANINGS)[number];

/** What the input of an object says of its field `name`. */
export function blankIn(input: unknown, name: string): Blank | undefined {
  const notes = isPlainObject(input) ? readKey(input, BLANKS) : undefined;
  const noted = isPlainObject(notes) ? readKey(notes, name) : undefined;
  return MEANINGS.find((meaning) => meaning === noted);
}

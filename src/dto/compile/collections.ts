import { isPlainObject, setOwn } from '../../support/objects.ts';
import { Refusal } from '../validation/messages.ts';
import type { Reader, Run, Subject } from './run.ts';

const NOT_LIST = new Refusal('array');

/** Gives the list even when some items fail, so that its length can still be judged. */
export function listReader(readItem: Reader, subject: Subject): Reader {
  return (input, run) => {
    if (typeof input === 'string' && !run.fitsAsJson(input, subject)) return undefined;
    const items = typeof input === 'string' ? parseJson(input) : input;
    if (!Array.isArray(items)) return run.fail(subject, NOT_LIST, input);
    return readList(items, readItem, subject, run);
  };
}

/** Reads data of no declared shape into a frozen copy, within the limits. */
export function freeReader(subject: Subject): Reader {
  const read: Reader = (input, run) => {
    if (Array.isArray(input)) return readList(input, read, subject, run);
    if (!isPlainObject(input)) return input;
    if (!run.enter()) return undefined;
    const copy = {};
    for (const key of Object.keys(input)) {
      if (run.stopped) break;
      setOwn(copy, key, readAt(key, read, input[key], run));
    }
    run.depth--;
    return Object.freeze(copy);
  };
  return read;
}

export function readAt(key: string | number, read: Reader, input: unknown, run: Run): unknown {
  const mark = run.entries.length;
  const value = read(input, run);
  if (run.entries.length > mark) run.nest(mark, key);
  return value;
}

/** `undefined` for text that is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.startsWith('\ufeff') ? text.slice(1) : text);
  } catch {
    return undefined;
  }
}

function readList(items: unknown[], readItem: Reader, subject: Subject, run: Run): unknown {
  if (!run.fits(items, subject) || !run.enter()) return undefined;
  // A list that grows by push() has room for 17 items, which many short lists cannot afford.
  const list = [...items];
  for (let index = 0; index < items.length && !run.stopped; index++) {
    list[index] = readAt(index, readItem, items[index], run);
  }
  run.depth--;
  return Object.freeze(list);
}

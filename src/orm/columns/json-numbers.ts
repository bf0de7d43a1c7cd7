import { groupBy } from '../../support/group-by.ts';

// JSON can hold numbers that JavaScript cannot. Parsing rounds them, but saving must not.

interface Literal {
  readonly text: string;
  readonly path: string;
  readonly index: number;
}

/** A number of up to 15 digits survives parsing. */
const LONG_NUMBER = /\d[\d.]{15}/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|[{}[\],]/g;

/**
 * `edited`, with each number that parsing `stored` had rounded spelled as it was. Undefined if
 * several that round alike were moved, so that there is no telling which is which.
 */
export function withExactNumbers(edited: string, stored: string): string | undefined {
  if (!LONG_NUMBER.test(stored)) return edited;
  const before = byRoundedValue(literalsOf(stored).filter(({ text }) => LONG_NUMBER.test(text)));
  const replacements: [rounded: Literal, exact: string][] = [];
  for (const [value, literals] of byRoundedValue(literalsOf(edited))) {
    const originals = before.get(value);
    if (!originals) continue;
    const [only, other] = new Set(originals.map(({ text }) => text));
    const byPath = new Map(originals.map(({ path, text }) => [path, text]));
    if (other && literals.length !== originals.length) return undefined;
    for (const literal of literals) {
      const text = other ? byPath.get(literal.path) : only;
      if (text === undefined) return undefined;
      replacements.push([literal, text]);
    }
  }
  let [result, copied] = ['', 0];
  for (const [{ index, text }, exact] of replacements.sort(([a], [b]) => a.index - b.index)) {
    result += edited.slice(copied, index) + exact;
    copied = index + text.length;
  }
  return result + edited.slice(copied);
}

function byRoundedValue(literals: readonly Literal[]): Map<number, Literal[]> {
  return groupBy(literals, ({ text }) => Number(text));
}

function literalsOf(json: string): Literal[] {
  const literals: Literal[] = [];
  // For each open list its place, and for each open object its key, or null before the key.
  const path: (number | string | null)[] = [];
  for (const { 0: text, index } of json.matchAll(TOKEN)) {
    const last = path.length - 1;
    const step = path[last];
    if (text === '[' || text === '{') path.push(text === '[' ? 0 : null);
    else if (text === ']' || text === '}') path.pop();
    else if (text === ',') path[last] = typeof step === 'number' ? step + 1 : null;
    else if (!text.startsWith('"')) literals.push({ text, index, path: JSON.stringify(path) });
    else if (step === null) path[last] = JSON.parse(text);
  }
  return literals;
}

import { messageOf } from '../support/errors/neuron-error.ts';
import { didYouMean } from '../support/errors/suggest.ts';
import type { MapReader } from '../support/yaml/map-reader.ts';

/** What the key `where` asks of one parameter. */
export interface Constraint {
  readonly kind: keyof typeof KINDS | 'pattern';
  /** A regular expression for the whole value, with no anchors. */
  readonly source: string;
}

export type Constraints = ReadonlyMap<string, Constraint>;

const HEX = '[0-9a-fA-F]';
const WORD = '[\\p{Ll}\\p{Lm}\\p{Lo}\\p{M}\\p{Nd}]+';

export const KINDS = {
  // One spelling for each number, so that a record has one URL.
  integer: '0|-?[1-9]\\d{0,15}',
  uuid: `${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}`,
  slug: `${WORD}(?:-${WORD})*`,
};

/** The `where` of a route, group or resource, on top of those around it. */
export function readConstraints(reader: MapReader, outer: Constraints): Constraints {
  const where = reader.child('where');
  if (!where) return outer;
  const constraints = new Map(outer);
  for (const name of where.keys()) {
    const node = where.scalar(name);
    try {
      constraints.set(name, parseConstraint(node?.text.trim() ?? ''));
    } catch (error) {
      reader.report(node?.at, `"where" for "${name}": ${messageOf(error)}`);
    }
  }
  return constraints;
}

/** Reports each name in `where` that is none of these parameters, and so would check nothing. */
export function checkConstraintNames(reader: MapReader, parameters: readonly string[]): void {
  const where = reader.node('where');
  for (const [name, { at }] of where?.kind === 'map' ? where.entries : []) {
    if (parameters.includes(name)) continue;
    reader.report(at, `"where" names no parameter "${name}".${didYouMean(name, parameters)}`);
  }
}

/** The parameters as an action sees them, with each integer as a number. */
export function typedParams(params: Record<string, string>, where: Constraints): object {
  // A view and not a copy, so that the guard and the page cache see what a filter changes.
  return new Proxy(params, {
    get: (texts, name: string) =>
      where.get(name)?.kind === 'integer' ? Number(texts[name]) : texts[name],
  });
}

function parseConstraint(text: string): Constraint {
  const kind = (Object.keys(KINDS) as (keyof typeof KINDS)[]).find((each) => each === text);
  if (kind) return { kind, source: KINDS[kind] };
  // As a pattern, a misspelt kind would match only itself.
  if (/^[a-z]*$/i.test(text)) {
    const hint = didYouMean(text, Object.keys(KINDS));
    throw new Error(`write integer, uuid, slug, or a pattern such as '[a-z]{2}'.${hint}`);
  }
  // An anchor, also that of each alternative, could never match beside other text in a segment.
  const source = text
    .replace(/^\/(.*)\/u?$/, '$1')
    .replace(/^\^|(?<!\\)\$$/g, '')
    .replace(/(?<!\\)\$\|\^/g, '|');
  new RegExp(source, 'u');
  return { kind: 'pattern', source };
}

import { NeuronError } from '../support/errors/neuron-error.ts';

export type PatternPart =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'parameter' | 'rest'; readonly name: string };

export interface Pattern {
  /** As it was written, with one leading slash and no trailing one. */
  readonly source: string;
  readonly parts: readonly PatternPart[];
  readonly parameters: readonly string[];
  /** The same for two patterns that match the same paths: `/posts/{}`. */
  readonly shape: string;
}

const PLACEHOLDER = /\{([A-Za-z_]\w*)\}|(?<![^/.-]):([A-Za-z_]\w*)|(?<=\/)\*([A-Za-z_]\w*|)$/g;

/** Reads `/posts/{id}`, `/posts/:id` and `/files/*rest`. */
export function parsePattern(written: string): Pattern {
  // Browsers send composed accents, however an editor saved them.
  const source = joinPaths(written).normalize();
  const parts: PatternPart[] = [];
  let end = 0;
  for (const match of source.matchAll(PLACEHOLDER)) {
    const [whole, braced, colon, rest] = match;
    parts.push({ kind: 'text', text: source.slice(end, match.index) });
    parts.push({
      kind: rest === undefined ? 'parameter' : 'rest',
      name: braced ?? colon ?? (rest || 'rest'),
    });
    end = match.index + whole.length;
  }
  if (end < source.length) parts.push({ kind: 'text', text: source.slice(end) });
  const parameters = parts.flatMap((part) => (part.kind === 'text' ? [] : [part.name]));
  const mistake = findMistake(parts, parameters);
  if (mistake) throw new NeuronError('E_INVALID_ROUTE', `the path "${source}" ${mistake}.`);
  const shape = formatPattern({ parts }, (part) => (part.kind === 'rest' ? '*' : '{}'));
  return { source, parts, parameters, shape };
}

export function joinPaths(...paths: string[]): string {
  return `/${paths
    .flatMap((path) => path.trim().split('/'))
    .filter(Boolean)
    .join('/')}`;
}

/** Writes a pattern in another notation, or with values in place of its parameters. */
export function formatPattern(
  { parts }: Pick<Pattern, 'parts'>,
  placeholder: (part: Exclude<PatternPart, { kind: 'text' }>) => string,
  text: (text: string) => string = String,
): string {
  let path = '';
  for (const part of parts) path += part.kind === 'text' ? text(part.text) : placeholder(part);
  return path;
}

function findMistake(parts: PatternPart[], parameters: string[]): string | undefined {
  const repeated = parameters.find((name, index) => parameters.indexOf(name) !== index);
  if (repeated) return `has two parameters named "${repeated}"`;
  if (parameters.includes('__proto__')) return 'cannot have a parameter named "__proto__"';
  for (const [index, part] of parts.entries()) {
    if (part.kind !== 'text') continue;
    if (/[{}]/.test(part.text))
      return 'has a malformed parameter. Write {name}, with letters, digits and _';
    if (part.text.includes('*')) return 'has a * that is not its last segment';
    if (/[?#]/.test(part.text)) return 'holds ? or #. A route matches the path alone';
    if (index > 0 && !/^[/.-]/.test(part.text)) return 'needs "/", "." or "-" after each parameter';
  }
  return undefined;
}

import type { Constraints } from './constraints.ts';
import type { Pattern, PatternPart } from './pattern.ts';

/** Gives the parameters of a path that is still percent-encoded, if it matches. */
export type Matcher = (path: string) => Record<string, string> | undefined;

/** Dividing a segment among constrained parameters takes time that grows with a power of its length. */
const LONGEST_SHARED_SEGMENT = 512;

/** Without `where`, it goes by the shape of a path as Fastify's router does, to which a value may be empty. */
export function matcherOf({ parts }: Pattern, where?: Constraints): Matcher {
  const segments = segmentsOf(parts).map((segment) => segmentMatcher(segment, where));
  const hasRest = parts.at(-1)?.kind === 'rest';
  return (path) => {
    const texts = path.replace(/(?<=.)\/$/, '').split('/');
    if (hasRest && texts.length > segments.length) {
      texts.push(texts.splice(segments.length - 1).join('/'));
    }
    if (texts.length !== segments.length) return undefined;
    const params: Record<string, string> = {};
    return segments.every((take, index) => take(decodeURIComponent(texts[index] ?? ''), params))
      ? params
      : undefined;
  };
}

function segmentsOf(parts: readonly PatternPart[]): PatternPart[][] {
  const segments: PatternPart[][] = [[]];
  for (const part of parts) {
    if (part.kind !== 'text') segments.at(-1)?.push(part);
    else
      for (const [index, text] of part.text.split('/').entries()) {
        if (index > 0) segments.push([]);
        if (text !== '') segments.at(-1)?.push({ kind: 'text', text });
      }
  }
  return segments;
}

function segmentMatcher(
  parts: readonly PatternPart[],
  where: Constraints | undefined,
): (text: string, params: Record<string, string>) => boolean {
  const names = parts.flatMap((part) => (part.kind === 'text' ? [] : [part.name]));
  const isConstrained = names.some((name) => where?.has(name));
  const sources = parts.map((part, index) => {
    if (part.kind === 'text') return literal(part.text);
    const before = parts[index - 1];
    // Left to itself, each parameter but the first stops short of the separator before it.
    const isBounded = !isConstrained && part.name !== names[0] && before?.kind === 'text';
    const free = isBounded
      ? `${literal(before.text)}|(?:(?!${literal(before.text)}).)*`
      : isConstrained
        ? '.+?'
        : '.*?';
    return `(?<${part.name}>${where?.get(part.name)?.source ?? free})`;
  });
  const isAlone = parts.at(-1)?.kind !== 'text' && names.length === 1;
  const regex = new RegExp(`^${sources.join('')}$`, isAlone ? 'su' : 'u');
  const longest = isConstrained && names.length > 1 ? LONGEST_SHARED_SEGMENT : Infinity;
  const mayBeEmpty = !where || parts[0]?.kind === 'rest';

  return (text, params) => {
    const match = text.length <= longest && regex.exec(text);
    if (!match) return false;
    return names.every((name) => {
      const value = match.groups?.[name] ?? '';
      params[name] = value;
      if (where?.get(name)?.kind === 'integer') return Number.isSafeInteger(Number(value));
      return value !== '' || mayBeEmpty;
    });
  };
}

function literal(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

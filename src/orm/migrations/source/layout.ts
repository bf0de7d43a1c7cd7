/** Source text that can be broken over lines as Biome and Prettier would break it. */
export type Code = string | List;

export interface List {
  readonly open: string;
  readonly items: readonly Code[];
  readonly close: string;
  /** Laid over lines even if it would fit on one. */
  readonly isBroken?: boolean;
}

const LINE_WIDTH = 100;
const WIDE = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;

export function call(name: string, ...items: Code[]): List {
  return { open: `${name}(`, items, close: ')' };
}

export function array(items: readonly Code[]): List {
  return { open: '[', items, close: ']' };
}

export type Option = readonly [key: string, value: string];

/** The last argument of a call, which is left out when it would be empty. */
export function options(entries: readonly Option[]): Code[] {
  return entries.length > 0 ? [object(entries)] : [];
}

export function object(entries: readonly Option[]): Code {
  const items = entries.map(([key, value]) => `${key}: ${value}`);
  return items.length > 0 ? { open: '{ ', items, close: ' }' } : '{}';
}

export function flat(code: Code): string {
  return typeof code === 'string' ? code : code.open + code.items.map(flat).join(', ') + code.close;
}

export function fitsLine(line: string): boolean {
  return [...line.replace(/\p{M}/gu, '').replace(WIDE, '  ')].length <= LINE_WIDTH;
}

/** The lines of `code`, of which the first starts with `indent` and `lead`. */
export function lay(code: Code, indent: string, lead = '', trail = ''): string[] {
  const line = indent + lead + flat(code) + trail;
  if (typeof code === 'string' || code.items.length === 0 || (fitsLine(line) && !code.isBroken))
    return [line];
  const last = code.items.at(-1);
  if (code.close === ')' && typeof last === 'object' && last.close !== ')') {
    // A last argument that is an object or array opens on the line of the call, if there is room.
    const head =
      lead +
      code.open +
      code.items
        .slice(0, -1)
        .map((item) => `${flat(item)}, `)
        .join('');
    if (fitsLine(indent + head + last.open.trim())) return expand(last, indent, head, `)${trail}`);
  }
  return expand(code, indent, lead, trail);
}

function expand(
  { open, items, close }: List,
  indent: string,
  lead: string,
  trail: string,
): string[] {
  return [
    indent + lead + open.trim(),
    ...items.flatMap((item) => lay(item, `${indent}  `, '', ',')),
    indent + close.trim() + trail,
  ];
}

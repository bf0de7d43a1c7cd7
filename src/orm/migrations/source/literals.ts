import type { ColumnKind } from '../../columns/column.ts';
import type { Value } from '../change.ts';
import { array, type Code, call, flat, object } from './layout.ts';

/** What cannot be seen, and the `{` of a `${`, which the linter takes for a misplaced template. */
const ESCAPED = /[\\\p{C}\p{Zl}\p{Zp}]|(?! )\p{Zs}|(?<=\$)\{/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

export function text(value: string): string {
  const count = (quote: string) => value.split(quote).length;
  const quote = count("'") > count('"') ? '"' : "'";
  const escaped = value.replace(
    ESCAPED,
    (found) => SHORT_ESCAPES[found] ?? `\\u{${found.codePointAt(0)?.toString(16)}}`,
  );
  return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
}

/** Whether a name can stand bare as a key. Those left out would trouble the linter or the prototype. */
export function isPlainKey(name: string): boolean {
  return /^[a-z][a-z\d_]*$/i.test(name) && name !== 'then';
}

export function key(name: string): string {
  if (name === '__proto__') return `[${text(name)}]`;
  return /^[\p{L}_$][\p{L}\d_$]*$/u.test(name) ? name : text(name);
}

/** SQL with its line breaks, for a template tag that reads escapes. */
export function template(sql: string): string {
  return `\`${sql.replace(/[\\`]|\$(?=\{)/g, '\\$&').replaceAll('\r', '\\r')}\``;
}

/** The `where` of an index. */
export function condition(where: Readonly<Record<string, string | null>>): string {
  const written = (value: string | null) =>
    value === null || /^(?:0|[1-9]\d{0,8})$/.test(value) ? String(value) : text(value);
  return flat(object(Object.entries(where).map(([name, value]) => [key(name), written(value)])));
}

/** A stored value, as a model would give it. */
export function literal(value: Value, kind: ColumnKind): Code {
  if (value instanceof Date) return text(value.toISOString());
  if (kind === 'boolean') return String(Boolean(value));
  if (value instanceof Uint8Array)
    return call('Buffer.from', text(value.toString('hex')), text('hex'));
  if (kind === 'json' || kind === 'array') return json(String(value));
  return typeof value === 'bigint' ? `${value}n` : scalar(value);
}

function json(source: string): Code {
  const value: unknown = JSON.parse(source);
  if (value === null) return 'null';
  if (typeof value !== 'object') return scalar(value);
  const entries = Object.entries(value);
  if (
    entries.every(
      ([name, item]) => (Array.isArray(value) || isPlainKey(name)) && Object(item) !== item,
    )
  ) {
    const written = Array.isArray(value)
      ? array(value.map(scalar))
      : object(entries.map(([name, item]) => [name, scalar(item)]));
    if (flat(written).length <= 60) return written;
  }
  return call('JSON.parse', text(JSON.stringify(value)));
}

function scalar(value: unknown): string {
  return typeof value === 'string' ? text(value) : String(value).replace('e+', 'e');
}

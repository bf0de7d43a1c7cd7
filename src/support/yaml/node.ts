import type { Position } from '../errors/problems.ts';
import { isPlainObject, setOwn } from '../objects.ts';

/** YAML with anchors and merge keys resolved, in which every value knows its place. */
export type YamlNode = (YamlScalar | YamlList | YamlMap) & {
  /** It has an anchor, or holds a value that has one. */
  readonly anchored?: boolean;
};

export interface YamlScalar {
  readonly kind: 'scalar';
  readonly at: Position;
  readonly value: unknown;
  /** The value as it was typed: `007` and `1e3`, where `value` is 7 and 1000. Empty for null. */
  readonly text: string;
}

export interface YamlList {
  readonly kind: 'list';
  readonly at: Position;
  readonly items: readonly YamlNode[];
}

export interface YamlMap {
  readonly kind: 'map';
  readonly at: Position;
  readonly entries: ReadonlyMap<string, YamlEntry>;
}

export interface YamlEntry {
  /** The place of the key. */
  readonly at: Position;
  readonly node: YamlNode;
}

/** True for a missing key, an empty value and an empty file. */
export function isBlank(node: YamlNode | undefined): boolean {
  return node === undefined || (node.kind === 'scalar' && node.value === null);
}

export function childOf(node: YamlNode | undefined, key: string): YamlNode | undefined {
  return node?.kind === 'map' ? node.entries.get(key)?.node : undefined;
}

/** The items of a list; a single value counts as a list of one. */
export function itemsOf(node: YamlNode | undefined): readonly YamlNode[] {
  if (node === undefined || isBlank(node)) return [];
  return node.kind === 'list' ? node.items : [node];
}

const PLAIN_NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;

/** False for text that only looks like a number, and would not survive as one: `007`, `1e3`. */
export function isPlainNumber(text: string): boolean {
  return PLAIN_NUMBER.test(text) && !isRounded(text);
}

/** Whether a decimal has more digits than a number keeps. Zeros at either end are none of them. */
export function isRounded(decimal: string): boolean {
  const digitsOf = (text: string): string =>
    text.replace(/e.*|\D/g, '').replace(/^0+|(?<!0)0+$/g, '');
  return digitsOf(decimal) !== digitsOf(Number(decimal).toExponential());
}

/** The value where no type is expected. What only looks like a number stays as it was typed. */
export function toValue(node: YamlNode): unknown {
  if (node.kind === 'scalar') {
    const { value, text } = node;
    return typeof value !== 'number' || String(value) === text || isPlainNumber(text)
      ? value
      : text;
  }
  if (node.kind === 'list') return node.items.map(toValue);
  const object = {};
  for (const [key, entry] of node.entries) setOwn(object, key, toValue(entry.node));
  return object;
}

/** Lets a declaration written in code pass through the same reader as one written in YAML. */
export function fromValue(value: unknown, at: Position = {}): YamlNode {
  if (Array.isArray(value)) {
    return { kind: 'list', at, items: value.map((item) => fromValue(item, at)) };
  }
  if (isPlainObject(value)) {
    const entries = new Map<string, YamlEntry>();
    for (const [key, item] of Object.entries(value)) {
      if (item !== undefined) entries.set(key, { at, node: fromValue(item, at) });
    }
    return { kind: 'map', at, entries };
  }
  return { kind: 'scalar', at, value: value ?? null, text: String(value ?? '') };
}

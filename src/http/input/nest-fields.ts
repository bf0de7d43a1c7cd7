import type { RequestsSettings } from '../../config/sections/requests.ts';
import { limitExceeded, malformed, protoKey } from './refusals.ts';

export type Field = readonly [name: string, value: unknown];

/** The values of one name, of which there are several when the name is repeated. */
class Leaf {
  readonly values: unknown[] = [];
}

class Branch extends Map<string, Branch | Leaf> {
  nextIndex = 0;
  /** The key that `[]` last made. */
  lastAppended: string | undefined;
}

/** While it is built, a group of fields takes the memory of about ten values of JSON. */
const GROUP_WEIGHT = 10;

const INDEX = /^(?:0|[1-9]\d{0,14})$/;

/**
 * Nests the fields of a query or form: `a[b]=1`, `a[0][b]=1`, `a[]=1`, and a repeated name.
 * Indexes make a list only if they run from 0 without a gap. Others may be ids, so they stay keys,
 * and a DTO that wants a list makes one of them.
 */
export function nestFields(
  fields: Iterable<Field>,
  limits: RequestsSettings,
): Record<string, unknown> {
  const root = new Branch();
  let weight = 0;
  const newBranch = (): Branch => {
    weight += GROUP_WEIGHT;
    if (weight > limits.max_values) throw limitExceeded('max_values', limits);
    return new Branch();
  };
  for (const [name, value] of fields) leafAt(root, name, limits, newBranch).values.push(value);
  return toObject(root, limits);
}

function leafAt(
  root: Branch,
  name: string,
  limits: RequestsSettings,
  newBranch: () => Branch,
): Leaf {
  const path = pathOf(name, limits);
  let node: Branch | Leaf = root;
  for (const [depth, written] of path.entries()) {
    if (written === '__proto__') throw protoKey();
    if (!(node instanceof Branch)) throw conflict(name);
    const key: string = written === '' && depth > 0 ? rowFor(node, path.slice(depth + 1)) : written;
    if (INDEX.test(key)) node.nextIndex = Math.max(node.nextIndex, Number(key) + 1);
    let child: Branch | Leaf | undefined = node.get(key);
    if (child instanceof Leaf && path[depth + 1] === '') child = asList(child);
    child ??= depth === path.length - 1 ? new Leaf() : newBranch();
    node.set(key, child);
    node = child;
  }
  if (node instanceof Leaf) return node;
  throw conflict(name);
}

/** As in Rack, `items[][name]=a&items[][qty]=1` is one row: only a field that it has begins the next. */
function rowFor(list: Branch, within: readonly string[]): string {
  const row = list.get(list.lastAppended ?? '');
  const hasRoom = list.lastAppended !== undefined && row instanceof Branch && lacks(row, within);
  if (!hasRoom) list.lastAppended = String(list.nextIndex);
  return list.lastAppended as string;
}

function lacks(branch: Branch, [key, ...rest]: readonly string[]): boolean {
  if (!key) return false;
  const child = branch.get(key);
  return child === undefined || rest[0] === '' || (child instanceof Branch && lacks(child, rest));
}

/** `a[b][]` gives `a`, `b` and an empty key. A name with unpaired brackets is taken whole. */
function pathOf(name: string, limits: RequestsSettings): string[] {
  const open = name.indexOf('[');
  if (open <= 0 || !name.endsWith(']')) return [name];
  const keys = name.slice(open + 1, -1).split('][', limits.max_depth);
  if (keys.some((key) => key.includes('[') || key.includes(']'))) return [name];
  if (keys.length >= limits.max_depth) throw limitExceeded('max_depth', limits);
  return [name.slice(0, open), ...keys];
}

/** `tag=a&tag[]=b` is one list. */
function asList({ values }: Leaf): Branch {
  const list = new Branch();
  for (const value of values) {
    const leaf = new Leaf();
    leaf.values.push(value);
    list.set(String(list.nextIndex++), leaf);
  }
  return list;
}

function conflict(name: string): Error {
  const field = name.slice(0, 100);
  const message = `The field "${field}" is given both as a value and as a group of fields.`;
  return malformed('field_conflict', message, { field });
}

function toObject(branch: Branch, limits: RequestsSettings): Record<string, unknown> {
  const object: Record<string, unknown> = {};
  for (const [key, node] of branch) object[key] = toValue(node, limits);
  return object;
}

function toValue(node: Branch | Leaf, limits: RequestsSettings): unknown {
  if (node instanceof Leaf)
    return node.values.length === 1 ? node.values[0] : checked(node.values, limits);
  const object = toObject(node, limits);
  const isList = node.nextIndex === node.size && [...node.keys()].every((key) => INDEX.test(key));
  // An object lists its integer keys in ascending order.
  return isList ? checked(Object.values(object), limits) : object;
}

function checked(list: unknown[], limits: RequestsSettings): unknown[] {
  if (list.length > limits.max_array_length) throw limitExceeded('max_array_length', limits);
  return list;
}

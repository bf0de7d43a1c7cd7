import {
  acceptsNull,
  type DtoDescription,
  type FieldDescription,
  inputPaths,
  refusesEmpty,
  sayLabel,
  shapeOf,
} from '../../dto/description.ts';
import { readPath } from '../../dto/paths.ts';
import { parseBoolean } from '../../support/text/scalars.ts';
import { sayOwn } from '../../support/wording.ts';

export const TEXT_FIELD: FieldDescription = { type: 'string', required: false };

/** The place of one value in a form. The form itself is the slot at the top. */
export interface Slot {
  readonly field: FieldDescription;
  /** The field names that lead here: `phones`, `0`, `number`. */
  readonly path: readonly string[];
  /** The same, as input spells them. */
  readonly keys: readonly string[];
  readonly label: string;
  readonly value: unknown;
  /** The value is what the visitor sent, and not a model's. */
  readonly typed: boolean;
  /** The form is sent as a query, where a field that is missing has its default. */
  readonly isQuery: boolean;
  /** The field is `sensitive`, or one that encloses it is. */
  readonly sensitive: boolean;
  /** It may be left blank as a whole, so nothing in it is required or filled in by default. */
  readonly spare: boolean;
  /** The shapes that enclose it, to stop at a DTO that contains itself. */
  readonly within: readonly DtoDescription[];
  /** The object whose declared field it is. A row has none. */
  readonly owner?: Slot;
}

export function inputName({ keys: [first = '', ...rest] }: Pick<Slot, 'keys'>): string {
  return first + rest.map((key) => `[${key}]`).join('');
}

/** An error may name a field either way. */
export function errorPaths({ path, keys }: Slot): string[] {
  return [path.join('.'), keys.join('.')];
}

export function isRequired({ field, spare }: Slot): boolean {
  return !spare && refusesEmpty(field) && !acceptsNull(field);
}

function isAbsent(value: unknown): boolean {
  return value === undefined || value === null;
}

/** The slots of the fields of an object that input may set. */
export function membersOf(parent: Slot): Slot[] {
  const shape = shapeOf(parent.field);
  if (!shape || (parent.within.includes(shape) && isAbsent(parent.value))) return [];
  return [...shape.fields]
    .filter(([, field]) => !field.input)
    .map(([name, field]) => memberOf(parent, name, field, shape));
}

export function memberOf(
  parent: Slot,
  name: string,
  field: FieldDescription,
  shape?: DtoDescription,
): Slot {
  const { spare, isQuery } = parent;
  const spellings = inputPaths(name, field, shape);
  const read = (): unknown =>
    (parent.typed ? spellings : [[name], ...spellings])
      .map((path) => readPath(parent.value, path))
      .find((value) => value !== undefined);
  const typed = parent.typed && (!isQuery || read() !== undefined);
  const isOptionalObject = shapeOf(field) !== undefined && !refusesEmpty(field);
  return {
    field,
    path: [...parent.path, name],
    keys: [...parent.keys, ...(spellings[0] ?? [name])],
    label: sayLabel(name, field),
    // Read only for a field that is shown: a model throws for a relation that is not loaded.
    get value() {
      const given = read();
      return given === undefined && !typed && !spare ? defaultOf(field) : given;
    },
    typed,
    isQuery,
    sensitive: parent.sensitive || field.sensitive === true,
    spare: spare || isOptionalObject,
    within: shape ? [...parent.within, shape] : parent.within,
    owner: shape && parent,
  };
}

/** A row for each item of a list, and `spareRows` more, as far as its length allows. */
export function rowsOf(list: Slot, spareRows = 1): Slot[] {
  const { items = { ...TEXT_FIELD, required: true }, length: { min = 0, max = Infinity } = {} } =
    list.field;
  const values = listOf(list.value);
  // The guard would take a blank row of these for an item.
  const room = items.type === 'boolean' || acceptsNull(items) ? 0 : spareRows;
  const filled =
    list.typed && room > 0 ? values.findLastIndex((row) => hasText(row, items)) + 1 : values.length;
  const count = Math.max(filled, min, Math.min(filled + room, max));
  return Array.from({ length: count }, (_, index) => ({
    ...list,
    field: items,
    owner: undefined,
    path: [...list.path, String(index)],
    keys: [...list.keys, String(index)],
    label: `${sayOwn(items.label) ?? items.label ?? list.label} ${index + 1}`,
    value: values[index],
    sensitive: list.sensitive || items.sensitive === true,
    spare: !isRequired(list) || index >= Math.max(1, min),
  }));
}

export function isEmptyList(value: unknown): boolean {
  return value === '[]' || (Array.isArray(value) && value.length === 0);
}

/** A form sends a list as one value, as several, or by index. */
export function listOf(value: unknown): unknown[] {
  if (isAbsent(value) || isEmptyList(value)) return [];
  if (typeof value !== 'object' || value instanceof Date) return [value];
  return Symbol.iterator in (value as object)
    ? [...(value as Iterable<unknown>)]
    : Object.values(value as object);
}

/** An unticked box in a row sends 0, which in any other control was typed. */
function hasText(value: unknown, field: FieldDescription | undefined): boolean {
  if (isAbsent(value) || value === '') return false;
  if (typeof value === 'string') return field?.type !== 'boolean' || parseBoolean(value) !== false;
  const shape = field && shapeOf(field);
  if (!shape)
    return Object.values(value as object).some((part) => hasText(part, field?.items ?? field));
  return [...shape.fields].some(([name, member]) =>
    inputPaths(name, member, shape).some((path) => hasText(readPath(value, path), member)),
  );
}

export function isRowNumber(key = ''): boolean {
  return /^\d+$/.test(key);
}

/** The name of the field, or of the list that the slot is a row of. */
export function fieldName({ path }: Slot): string | undefined {
  return path.findLast((key) => !isRowNumber(key));
}

/** The path by which options name a slot: `phones.number`, whatever its row. */
export function optionPath({ path }: Slot): string {
  return path.filter((key) => !isRowNumber(key)).join('.');
}

function defaultOf(field: FieldDescription): unknown {
  // One that is computed, such as the time or a new id, is meant for the moment of saving.
  return typeof field.default === 'function' ? undefined : field.default;
}

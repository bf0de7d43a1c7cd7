import { readFileSync } from 'node:fs';
import { measureJson } from '../../support/json-limits.ts';
import { isPlainObject, setOwn } from '../../support/objects.ts';
import { parseBoolean } from '../../support/text/scalars.ts';
import { parseJson } from '../compile/collections.ts';
import { DEFAULT_LIMITS } from '../compile/run.ts';
import {
  acceptsNull,
  type DtoDescription,
  type FieldDescription,
  inputPaths,
  refusesEmpty,
  shapeOf,
} from '../description.ts';
import { readKey, readPath } from '../paths.ts';
import { UploadedFile } from '../uploads/uploaded-file.ts';
import { BLANKS, type Blank, blankIn } from './blanks.ts';

type Mode = 'query' | 'form';
type Values = Record<string, unknown>;
type Place = {
  readonly name: string;
  readonly field: FieldDescription;
  readonly paths: string[][];
};

/** It is read while other requests wait. */
const LARGEST_JSON_BLOB = 1024 * 1024;

const places = new WeakMap<DtoDescription, Place[]>();

/**
 * Turns what a browser can say into what JSON would have said, with the DTO deciding the shape.
 * It refuses nothing: what does not fit is left for validation to name. Input that is merged from
 * several sources is shaped one source at a time, and then validated as `json`.
 */
export function shapeInput(
  description: DtoDescription,
  input: Values,
  mode: Mode,
  depthLeft = DEFAULT_LIMITS.maxDepth,
): Values {
  const shaped = { ...input };
  const hasNotes = mode === 'form' && isNotes(input, BLANKS) && !description.fields.has(BLANKS);
  if (hasNotes) delete shaped[BLANKS];
  for (const { name, field, paths } of placesOf(description)) {
    const path = paths.find((candidate) => readPath(input, candidate) !== undefined) ?? paths[0];
    if (!path) continue;
    const given = readPath(input, path);
    if (field.input && given === undefined) continue;
    const usual =
      field.input && given === '' ? undefined : shape(field, given, mode, depthLeft - 1);
    const value = hasNotes ? asNoted(blankIn(input, name), given, usual) : usual;
    if (value !== given) writePath(shaped, path, value);
  }
  return shaped;
}

function isNotes(input: Values, key: string): boolean {
  return key === BLANKS && isPlainObject(input[key]);
}

/** Validation still judges the result, so a forged note can say no more than JSON could. */
function asNoted(blank: Blank | undefined, given: unknown, usual: unknown): unknown {
  if (blank === 'null') return Array.isArray(usual) && usual.length === 0 ? null : usual;
  if (blank === undefined || given !== '') return usual;
  return blank === 'text' ? '' : undefined;
}

function shape(field: FieldDescription, given: unknown, mode: Mode, depthLeft: number): unknown {
  if (depthLeft < 0) return given;
  // A hidden 0 before a checkbox sends both values when the box is ticked.
  const input = field.type === 'boolean' && Array.isArray(given) ? given.at(-1) : given;
  if (input === undefined || isUntouchedFile(field, input)) return absent(field, mode, depthLeft);
  if (isEmptyText(field, input)) return empty(field, input);
  const inner = shapeOf(field);
  if (inner && isPlainObject(input)) {
    const isLeftBlank = !refusesEmpty(field) && isBlank(field, input, depthLeft);
    return isLeftBlank ? empty(field, input) : shapeInput(inner, input, mode, depthLeft);
  }
  if (field.type === 'object' || field.type === 'dto') return objectIn(input) ?? input;
  if (field.type === 'array' && input !== null) return shapeList(field, input, mode, depthLeft);
  // A browser counts a line break as one character, and then sends two.
  return typeof input === 'string' ? input.replaceAll('\r\n', '\n') : input;
}

/** OpenAPI's clients send an object among the parts of a form as JSON: as text, or as a Blob. */
function objectIn(input: unknown): unknown {
  const isBlob = input instanceof UploadedFile && input.size <= LARGEST_JSON_BLOB;
  const text = isBlob ? readFileSync(input.path, 'utf8') : input;
  if (typeof text !== 'string' || !text.trimStart().startsWith('{')) return undefined;
  return isTooMuch(text) ? undefined : parseJson(text);
}

function absent(field: FieldDescription, mode: Mode, depthLeft: number): unknown {
  if (mode !== 'form') return undefined;
  if (field.type === 'boolean') return false;
  // An object of unticked boxes sends nothing at all.
  const inner =
    field.required && field.default === undefined && !acceptsNull(field) && shapeOf(field);
  return inner ? shapeInput(inner, {}, mode, depthLeft) : undefined;
}

function empty(field: FieldDescription, input: unknown): unknown {
  if (acceptsNull(field)) return null;
  if (refusesEmpty(field)) return '';
  if (field.required || field.filled) return field.type === 'array' ? [] : input;
  return undefined;
}

function shapeList(
  field: FieldDescription,
  input: unknown,
  mode: Mode,
  depthLeft: number,
): unknown {
  if (typeof input === 'string' && isJsonList(input)) return input;
  const { items } = field;
  const list = toList(input);
  if (!items) return list;
  // Spare rows are dropped from the end only, so that an error's index is still its row's.
  const used = list.slice(0, list.findLastIndex((item) => !isSpare(items, item, depthLeft)) + 1);
  if (used.length === 0 && list.some((item) => isUntouchedFile(items, item))) return undefined;
  return used.map((item) =>
    item === '' && !acceptsNull(items) ? item : shape(items, item, mode, depthLeft - 1),
  );
}

/** Validation parses it within its own limits, so text that is too much to try counts as JSON. */
function isJsonList(text: string): boolean {
  return text.startsWith('[') && (isTooMuch(text) || parseJson(text) !== undefined);
}

function isTooMuch(text: string): boolean {
  const { maxDepth, maxArrayLength, maxValues } = DEFAULT_LIMITS;
  const limits = { max_depth: maxDepth, max_array_length: maxArrayLength, max_values: maxValues };
  return typeof measureJson(text, limits) === 'string';
}

/** `a[3]=x&a[7]=y` is a list of two. Whole-number keys enumerate in rising order. */
function toList(input: unknown): unknown[] {
  if (Array.isArray(input)) return input;
  const isIndexed = isPlainObject(input) && Object.keys(input).every((key) => /^\d+$/.test(key));
  return isIndexed ? Object.values(input) : [input];
}

function isSpare(item: FieldDescription, input: unknown, depthLeft: number): boolean {
  return item.type !== 'boolean' && !acceptsNull(item) && isBlank(item, input, depthLeft);
}

/** True when the visitor entered nothing anywhere inside `input`. */
function isBlank(field: FieldDescription | undefined, input: unknown, depthLeft: number): boolean {
  if (input === undefined || isEmptyText(field, input) || isUntouchedFile(field, input))
    return true;
  if (depthLeft <= 0) return false;
  if (typeof input === 'string') return field?.type === 'boolean' && parseBoolean(input) === false;
  if (Array.isArray(input))
    return input.every((item) => isBlank(field?.items, item, depthLeft - 1));
  if (!isPlainObject(input)) return false;
  const inner = field && shapeOf(field);
  const fieldAt = (key: string) =>
    inner && placesOf(inner).find(({ paths }) => paths.some(([first]) => first === key))?.field;
  return Object.keys(input).every(
    (key) => isNotes(input, key) || isBlank(fieldAt(key), input[key], depthLeft - 1),
  );
}

function isEmptyText(field: FieldDescription | undefined, input: unknown): boolean {
  if (typeof input !== 'string') return false;
  return (field?.transforms?.includes('trim') ? input.trim() : input) === '';
}

function isUntouchedFile(field: FieldDescription | undefined, input: unknown): boolean {
  if (input instanceof UploadedFile) return input.name === '' && input.size === 0;
  return input === '' && (field?.type === 'file' || field?.items?.type === 'file');
}

/** Copies each object on the way, because the caller's input must stay as it was typed. */
function writePath(target: object, [key = '', ...rest]: string[], value: unknown): void {
  if (rest.length === 0) {
    setOwn(target, key, value);
    if (value === undefined) Reflect.deleteProperty(target, key);
    return;
  }
  const child = readKey(target, key);
  const copy = Array.isArray(child) ? [...child] : { ...(isPlainObject(child) && child) };
  setOwn(target, key, copy);
  writePath(copy, rest, value);
}

function placesOf(description: DtoDescription): Place[] {
  let found = places.get(description);
  if (!found) {
    found = [...description.fields].map(([name, field]) => ({
      name,
      field,
      paths: inputPaths(name, field, description),
    }));
    places.set(description, found);
  }
  return found;
}

import { setOwn } from '../support/objects.ts';
import { type DtoDescription, type FieldDescription, namesOf, outputKey } from './description.ts';
import { MASK } from './messages.ts';

type Values = Record<string, unknown>;

const outputKeys = new WeakMap<DtoDescription, ReadonlyMap<string, string>>();

/** What `toJSON()` gives: hidden fields left out, sensitive ones masked, keys renamed. */
export function toOutput(description: DtoDescription, values: object): Values {
  const keys = outputKeysOf(description);
  const output = {};
  for (const name of Object.keys(values)) {
    const field = description.fields.get(name);
    const value = (values as Values)[name];
    if (field?.hidden || value === undefined) continue;
    // What else an instance has is a subclass's own state, unless unknown keys are kept.
    const key = keys.get(name) ?? (description.unknownKeys === 'keep' ? name : undefined);
    if (key !== undefined) setOwn(output, key, outputValue(field, value));
  }
  return output;
}

/** What `util.inspect` shows: as the instance reads, but with nothing secret. */
export function toInspected({ fields }: DtoDescription, values: object): Values {
  const shown = {};
  for (const [name, value] of Object.entries(values)) {
    const field = fields.get(name);
    if (field?.hidden) continue;
    setOwn(shown, name, isSensitive(field) && value !== null ? MASK : value);
  }
  return shown;
}

function isSensitive(field: FieldDescription | undefined): boolean {
  return field !== undefined && (field.sensitive === true || isSensitive(field.items));
}

function outputValue(field: FieldDescription | undefined, value: unknown): unknown {
  if (value === null || value === undefined) return value;
  if (field?.sensitive) return MASK;
  if (typeof value !== 'object') return typeof value === 'bigint' ? String(value) : value;
  if (Array.isArray(value)) return value.map((item) => outputValue(field?.items, item));
  if (field?.shape && !field.cast) return toOutput(field.shape, value);
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}

function outputKeysOf(description: DtoDescription): ReadonlyMap<string, string> {
  let keys = outputKeys.get(description);
  if (!keys) {
    const names = namesOf(description);
    keys = new Map(names.map((name) => [name, outputKey(name, description)]));
    outputKeys.set(description, keys);
  }
  return keys;
}

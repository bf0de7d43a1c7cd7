import { setOwn } from '../../support/objects.ts';
import { type DtoDescription, type FieldDescription, namesOf, outputKey } from '../description.ts';
import { MASK } from '../validation/messages.ts';

type Values = Record<string, unknown>;
type Writer = (values: object) => Values;

const writers = new WeakMap<DtoDescription, Writer>();

/** What `toJSON()` gives: hidden fields left out, sensitive ones masked, keys renamed. */
export function toOutput(description: DtoDescription, values: object): Values {
  let write = writers.get(description);
  if (!write) {
    write = generateWriter(description);
    writers.set(description, write);
  }
  return write(values);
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
  if (Array.isArray(value)) return outputList(field?.items, value);
  if (field?.shape && !field.cast) return toOutput(field.shape, value);
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}

/** A loop, because `map` takes the engine's slow path on a frozen list. */
function outputList(field: FieldDescription | undefined, items: readonly unknown[]): unknown[] {
  const list = new Array<unknown>(items.length);
  for (let index = 0; index < items.length; index++) list[index] = outputValue(field, items[index]);
  return list;
}

/** Straight code, in which the engine sees each property by name. Keys enter it as JSON. */
function generateWriter(description: DtoDescription): Writer {
  const names = namesOf(description);
  const fields = names.map((name) => description.fields.get(name));
  const steps = names.flatMap((name, index) => {
    if (fields[index]?.hidden) return [];
    const [from, to] = [name, outputKey(name, description)].map((key) => JSON.stringify(key));
    const isOwn = name in Object.prototype ? `Object.hasOwn(values, ${from}) && ` : '';
    const shown = `outputValue(fields[${index}], value)`;
    const store =
      to === '"__proto__"' ? `setOwn(output, ${to}, ${shown})` : `output[${to}] = ${shown}`;
    return `if (${isOwn}(value = values[${from}]) !== undefined) ${store};`;
  });
  const source = `'use strict';
    return function write(values) {
      const output = {};
      let value;
      ${steps.join('\n')}
      return output;
    };`;
  const write: Writer = new Function('fields', 'outputValue', 'setOwn', source)(
    fields,
    outputValue,
    setOwn,
  );
  // What else an instance has is a subclass's own state, unless unknown keys are kept.
  return description.unknownKeys === 'keep' ? withUnknownKeys(write, new Set(names)) : write;
}

function withUnknownKeys(write: Writer, known: ReadonlySet<string>): Writer {
  return (values) => {
    const output = write(values);
    for (const [key, value] of Object.entries(values)) {
      if (!known.has(key) && value !== undefined)
        setOwn(output, key, outputValue(undefined, value));
    }
    return output;
  };
}

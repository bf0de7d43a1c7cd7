import {
  acceptsNull,
  type DescribedClass,
  type DtoDescription,
  describeDto,
  type FieldDescription,
  inputPaths,
  isAlwaysSet,
  outputKey,
  shapeOf,
} from '../dto/description.ts';
import { toOutput } from '../dto/instances/output.ts';
import { codeOf } from '../support/errors/neuron-error.ts';
import { setOwn } from '../support/objects.ts';
import { scalarFor } from './scalars.ts';

export type Projection = (data: unknown) => unknown;
export type Refuse = (mistake: string) => never;

type Values = Record<string, unknown>;

/**
 * Picks a DTO's fields from any object, and gives them as its `toJSON()` would. Rules such as a
 * length are for input, so a row that was stored under older rules is still sent.
 */
export function projectionOf(Class: DescribedClass, refuse: Refuse): Projection {
  const pickers = new Map<DtoDescription, (data: unknown, path: string) => Values>();

  /** Made on first use, because a DTO may hold itself. */
  const pickerOf = (description: DtoDescription) => {
    const picker = pickers.get(description) ?? objectPicker(description);
    pickers.set(description, picker);
    return picker;
  };

  const objectPicker = (description: DtoDescription) => {
    const fields = [...description.fields].map(([name, field]) => ({
      name,
      field,
      places: [[name], ...inputPaths(name, field, description), [outputKey(name, description)]],
    }));
    const spellings = new Set(fields.flatMap(({ places }) => places.map(([key]) => key)));
    return (data: unknown, path: string): Values => {
      if (typeof data !== 'object' || data === null || Array.isArray(data)) {
        const advice = Array.isArray(data) && path === '' ? '; write the DTO as name[]' : '';
        return refuse(`${path ? `"${path.slice(0, -1)}"` : 'it'} is no object${advice}`);
      }
      const values: Values = Object.defineProperty({}, 'toJSON', {
        value: () => toOutput(description, values),
      });
      for (const { name, field, places } of fields) {
        setOwn(values, name, conform(field, findIn(data, places), path + name));
      }
      if (description.unknownKeys === 'keep') addOthers(values, data, spellings);
      addComputed(values, description);
      return values;
    };
  };

  const conform = (field: FieldDescription, value: unknown, path: string): unknown => {
    if (value === null && acceptsNull(field)) return null;
    if (value === undefined || value === null) {
      const fallback = typeof field.default === 'function' ? field.default() : field.default;
      if (fallback !== undefined) return fallback === null ? null : conform(field, fallback, path);
      return isAlwaysSet(field) && !field.hidden ? refuse(`"${path}" is missing`) : undefined;
    }
    const shape = shapeOf(field);
    if (shape) return pickerOf(shape)(value, `${path}.`);
    if (field.type !== 'array') {
      return scalarFor(field, value) ?? refuse(`"${path}" is no ${field.type}`);
    }
    if (!Array.isArray(value)) return refuse(`"${path}" is no list`);
    const { items } = field;
    return items ? value.map((item, index) => conform(items, item, `${path}.${index}`)) : value;
  };

  const root = describeDto(Class);
  return (data) => toOutput(root, pickerOf(root)(data, ''));
}

function findIn(data: object, places: readonly (readonly string[])[]): unknown {
  for (const place of places) {
    const value = place.reduce<unknown>(read, data);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** A relation that was not loaded is absent, as it is from the model's own JSON. */
function read(holder: unknown, key: string): unknown {
  try {
    const value = (holder as Values | null | undefined)?.[key];
    return typeof value === 'function' ? undefined : value;
  } catch (error) {
    if (codeOf(error) === 'E_RELATION_NOT_LOADED') return undefined;
    throw error;
  }
}

/** Through `toJSON()`, so that an open object does not show what a model hides. */
function addOthers(values: Values, data: object, spellings: ReadonlySet<unknown>): void {
  const shown: unknown =
    'toJSON' in data && typeof data.toJSON === 'function' ? data.toJSON() : data;
  for (const [key, value] of Object.entries(shown ?? {})) {
    if (!spellings.has(key) && key !== 'toJSON') setOwn(values, key, value);
  }
}

/** As getters, because one formula may read another. */
function addComputed(values: Values, { computed }: DtoDescription): void {
  for (const [name, formula] of computed ?? []) {
    Object.defineProperty(values, name, { enumerable: true, get: () => formula(values as never) });
  }
}

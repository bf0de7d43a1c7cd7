import { NeuronError } from '../../support/errors/neuron-error.ts';
import { isPlainObject, setOwn } from '../../support/objects.ts';
import { compileField } from '../compile/compile.ts';
import { Run } from '../compile/run.ts';
import {
  classOf,
  type DescribedClass,
  type DtoDescription,
  describeDto,
  type FieldDescription,
  shapeOf,
} from '../description.ts';
import { blankInstance, blankObjectFor } from './instance.ts';

type Values = Record<string, unknown>;

/** For storage: every value by field name, hidden and sensitive ones too, nested DTOs as data. */
export function realValues(instance: object): Values {
  return unwrapObject(describeDto(classOf(instance)), instance as Values);
}

/**
 * The reverse of `realValues`, also after a trip through JSON. Rules are not applied again: what
 * was valid when it was stored must stay readable. A field added since then takes its default.
 */
export function restoreDto<T extends object>(Class: DescribedClass<T>, stored: unknown): T {
  if (isPlainObject(stored)) return fill(blankInstance(Class), describeDto(Class), stored) as T;
  throw new NeuronError('E_INVALID_DTO', `The stored values of ${Class.name} are not an object.`);
}

function unwrapObject(description: DtoDescription, values: Values): Values {
  const data = {};
  for (const [name, value] of Object.entries(values)) {
    if (holds(description, name)) setOwn(data, name, unwrap(description.fields.get(name), value));
  }
  return data;
}

function unwrap(field: FieldDescription | undefined, value: unknown): unknown {
  if (!field || field.cast || typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => unwrap(field.items, item));
  const shape = shapeOf(field);
  return shape ? unwrapObject(shape, value as Values) : value;
}

function fill(target: Values, description: DtoDescription, stored: Values): object {
  for (const [name, value] of Object.entries(stored)) {
    if (holds(description, name)) setOwn(target, name, revive(description.fields.get(name), value));
  }
  for (const [name, field] of description.fields) {
    if (Object.hasOwn(stored, name) || field.default === undefined) continue;
    target[name] = compileField(name, { ...field, checks: [] })(undefined, new Run({}));
  }
  return Object.freeze(target);
}

function revive(field: FieldDescription | undefined, value: unknown): unknown {
  if (field?.cast) return value;
  if (field?.type === 'date_time' && typeof value === 'string') return new Date(value);
  if (Array.isArray(value)) return Object.freeze(value.map((item) => revive(field?.items, item)));
  if (!isPlainObject(value)) return value;
  if (field?.target) return restoreDto(field.target(), value);
  const shape = field?.shape ?? { fields: new Map(), unknownKeys: 'keep' };
  return fill(blankObjectFor(shape)(), shape, value);
}

function holds({ fields, computed, unknownKeys }: DtoDescription, name: string): boolean {
  return unknownKeys === 'keep' || fields.has(name) || computed?.has(name) === true;
}

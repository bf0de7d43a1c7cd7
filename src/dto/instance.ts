import { type DescribedClass, type DtoDescription, isDto } from './description.ts';
import { toInspected, toOutput } from './output.ts';

/** Only this folder constructs DTOs, so that every instance has passed its rules. */
export const CONSTRUCT = Symbol('construct');
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const CONCEALING = Symbol('concealing');

export function blankInstance(Class: DescribedClass): Record<string, unknown> {
  return new Class(CONSTRUCT as never) as Record<string, unknown>;
}

/** Makes the values of an `object` field: plain objects, which mask any secrets when shown. */
export function blankObjectFor(shape: DtoDescription): () => Record<string, unknown> {
  const conceals = [...shape.fields.values()].some(
    ({ hidden, sensitive, items }) => hidden || sensitive || items?.sensitive,
  );
  if (!conceals) return () => ({});
  return () => {
    const values = {};
    return Object.defineProperties(values, {
      [CONCEALING]: { value: true },
      [INSPECT]: { value: () => toInspected(shape, values) },
      toJSON: { value: () => toOutput(shape, values) },
    });
  };
}

/** True for an object whose properties are truer than its `toJSON()`. */
export function hasRealValues(value: object): boolean {
  return isDto(value) || CONCEALING in value;
}

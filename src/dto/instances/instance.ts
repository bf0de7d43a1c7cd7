import { type DescribedClass, type DtoDescription, isDtoClass } from '../description.ts';
import { toInspected, toOutput } from './output.ts';

/** Only this folder constructs DTOs, so that every instance has passed its rules. */
export const CONSTRUCT = Symbol('construct');
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');
/** A method of objects whose `toJSON()` masks secrets, and which are not DTOs. */
export const UNMASKED = Symbol('unmasked');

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
      [UNMASKED]: { value: () => values },
      [INSPECT]: { value: () => toInspected(shape, values) },
      toJSON: { value: () => toOutput(shape, values) },
    });
  };
}

/** An object's data as input. Our own `toJSON()` would hand over `***` for a password. */
export function dataOf(source: { toJSON(): unknown; [UNMASKED]?(): unknown }): unknown {
  if (isDtoClass(source.constructor)) return source;
  return source[UNMASKED]?.() ?? source.toJSON();
}

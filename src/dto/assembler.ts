import { refuseCall } from './arguments.ts';
import type { ValidationOptions } from './compile/run.ts';
import type { DescribedClass } from './description.ts';
import { atOnce, validate, validateList } from './validation/validate.ts';
import { valueOrThrow } from './validation/validation-error.ts';

export interface Assembler<Row, T> {
  /** Throws `ValidationError`. */
  one(row: Row, options?: ValidationOptions): T;
  /** The paths of a `ValidationError` begin with the row's index. */
  many(rows: Iterable<Row>, options?: ValidationOptions): readonly T[];
}

/**
 * Makes DTOs from rows of another shape. `convert` gives the values by field name.
 *
 * ```ts
 * const users = assembler(User, (row: LegacyRow) => ({ name: row.USR_NM }));
 * users.many(rows);
 * ```
 */
export function assembler<Row, T extends object>(
  Class: DescribedClass<T>,
  convert: (row: Row) => object,
): Assembler<Row, T> {
  if (typeof convert !== 'function') {
    refuseCall('assembler()', 'takes a function of the row. For a map of paths, use mapper().');
  }
  return {
    one: (row, options) =>
      valueOrThrow(atOnce(validate(Class, convert(row), options, true), Class)),
    many(rows, options) {
      const inputs = Array.from(rows, (row) => convert(row));
      return valueOrThrow(atOnce(validateList(Class, inputs, options, true), Class));
    },
  };
}

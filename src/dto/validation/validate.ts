import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import { isPlainObject } from '../../support/objects.ts';
import { listReader, parseJson } from '../compile/collections.ts';
import { compileDto } from '../compile/compile.ts';
import { type Finding, INPUT, type Reader, Run, type ValidationOptions } from '../compile/run.ts';
import { type DescribedClass, describeDto } from '../description.ts';
import { fromMap } from '../paths.ts';
import { shapeInput } from './form-input.ts';
import { Refusal } from './messages.ts';
import { errorsOf, type ValidationFailure, type ValidationResult } from './validation-error.ts';

const NO_OPTIONS: ValidationOptions = {};

/** Makes a promise only when a check of the DTO does. */
export function validate<T extends object>(
  Class: DescribedClass<T>,
  input: unknown,
  options = NO_OPTIONS,
  byName = false,
): MaybePromise<ValidationResult<T>> {
  const run = new Run(options, byName);
  return conclude(readInstance(Class, input, run) as T, run);
}

export function validateList<T extends object>(
  Class: DescribedClass<T>,
  rows: unknown,
  options = NO_OPTIONS,
  byName = false,
): MaybePromise<ValidationResult<readonly T[]>> {
  const run = new Run(options, byName);
  const readRow: Reader = (row) => readInstance(Class, row, run);
  const isIterable = typeof rows === 'object' && rows !== null && Symbol.iterator in rows;
  const list = isIterable ? Array.from(rows as Iterable<unknown>) : rows;
  return conclude(listReader(readRow, INPUT)(list, run) as T[], run);
}

/** For the callers that cannot wait. */
export function atOnce<T>(
  result: MaybePromise<T>,
  Class: { name: string },
  instead = 'fromAsync()',
): T {
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  const message = `${Class.name} has an asynchronous check. Use ${instead}, and await it.`;
  throw new NeuronError('E_ASYNC_CHECK', message);
}

export function conclude<T>(value: T, run: Run): MaybePromise<ValidationResult<T>> {
  const { entries } = run;
  if (entries.length === 0) return { ok: true, value };
  if (entries.length === run.failures) return resultOf(value, entries as Finding[], run);
  const groups = entries.map(async (entry) => {
    if (!('later' in entry)) return [entry];
    return (await entry.later).map((found) => ({ ...found, path: [...entry.path, ...found.path] }));
  });
  return Promise.all(groups).then((findings) => resultOf(value, findings.flat(), run));
}

function readInstance(Class: DescribedClass, given: unknown, run: Run): unknown {
  let input = given;
  const { mode = 'json' } = run.options;
  if (typeof given === 'string') {
    input = parseJson(given);
    if (input === undefined) return run.fail(INPUT, new Refusal('json'));
  } else if (given instanceof Promise || given instanceof Uint8Array) {
    // Either would read as an object in which every field is absent.
    return run.fail(INPUT, new Refusal('object'));
  } else if (mode !== 'json') {
    const values = fromMap(given);
    if (isPlainObject(values)) input = shapeInput(describeDto(Class), values, mode, run.maxDepth);
  }
  const value = compileDto(Class).read(input, run);
  return value instanceof Refusal ? run.fail(INPUT, value) : value;
}

function resultOf<T>(value: T, findings: Finding[], run: Run): ValidationResult<T> {
  if (findings.length === 0) return { ok: true, value };
  const { maxErrors: max, options } = run;
  const listed = findings.slice(0, max);
  if (findings.length > max && !options.failFast) {
    listed.push(run.word(INPUT, new Refusal('max_errors', { max })));
  }
  const failures = listed.map((finding): ValidationFailure => {
    const failure = { ...finding, path: finding.path.join('.') };
    return { ...failure, message: options.translate?.(failure) ?? failure.message };
  });
  return { ok: false, errors: errorsOf(failures), failures };
}

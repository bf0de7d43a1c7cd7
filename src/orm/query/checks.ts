import { unknownOption } from '../../support/errors/suggest.ts';
import { isThenable } from '../../support/maybe-promise.ts';
import { InvalidQuery, quoted } from '../errors.ts';
import { isModelClass } from '../is-model.ts';
import type { Attribute } from '../model/attribute.ts';
import { type Definition, definitionOf } from '../model/definition.ts';
import type { Comparison } from '../sql/statement.ts';
import type { Source } from './query-state.ts';
import type { Operator } from './types.ts';

// The arguments of a query may come straight from a request, whatever their types say.

export const IDENTIFIER = /^(?!__proto__$)[\p{L}_][\p{L}\d_]*$/u;

const COMPARISONS: readonly Comparison[] = ['=', '!=', '<', '<=', '>', '>='];
const OPERATORS = [...COMPARISONS, 'like', 'not like', 'contains'] as const;

export function checkOperator(operator: unknown): Exclude<Operator, '<>'> {
  return oneOf('operator', OPERATORS, operator === '<>' ? '!=' : operator);
}

export function checkComparison(operator: unknown): Comparison {
  return oneOf('operator', COMPARISONS, operator === '<>' ? '!=' : operator);
}

export function checkDirection(direction: unknown): 'asc' | 'desc' {
  return oneOf('direction', ['asc', 'desc'], direction);
}

export function checkCount(what: string, value: unknown, min: number): number {
  const count = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  if (Number.isSafeInteger(count) && (count as number) >= min) return count as number;
  throw new InvalidQuery(
    `The ${what} must be a whole number of ${min} or more, not ${quoted(value)}.`,
  );
}

/** `undefined` is nearly always a value that went missing, and to ignore it would match too much. */
export function checkDefined(column: unknown, value: unknown): void {
  if (value !== undefined) return;
  throw new InvalidQuery(
    `The filter on ${quoted(column)} has the value undefined. For no value, pass null.`,
  );
}

/** Plain JavaScript may pass a filter where none is taken, and to drop it would match too much. */
export function checkNoMore(extra: readonly unknown[], method: string, advice: string): void {
  if (extra.length > 0) throw new InvalidQuery(`Too many arguments for ${method}(). ${advice}`);
}

export function checkOptions(method: string, options: unknown, known: readonly string[]): void {
  if (!isRecord(options))
    throw new InvalidQuery(`${method}() takes an object of options, not ${quoted(options)}.`);
  const problem = unknownOption(options, known);
  if (problem) throw new InvalidQuery(`${method}() has ${problem}`);
}

/** Text is iterable too, and the key "12" must not stand for the keys 1 and 2. */
export function checkList<T>(subject: string, values: Iterable<T>): T[] {
  if (typeof values === 'object' && values?.[Symbol.iterator]) return [...values];
  throw new InvalidQuery(`${subject} takes a list, not ${quoted(values)}.`);
}

/** False for a list, a Map or a promise, whose contents are not their properties. */
export function isRecord(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return !(Symbol.iterator in value) && !isThenable(value);
}

export function columnOf(definition: Definition, name: string): Attribute {
  const attribute = definition.attribute(name);
  if (attribute) return attribute;
  throw new InvalidQuery(definition.noSuchColumn(String(name)));
}

/** Splits `name as alias`. */
export function splitAlias(text: unknown): [name: string, alias: string | undefined] {
  const [, name, alias] = /^(\S+)(?: +(?:as +)?(\S+))?$/i.exec(String(text)) ?? [];
  if (typeof text === 'string' && name && (alias === undefined || IDENTIFIER.test(alias))) {
    return [name, alias];
  }
  throw new InvalidQuery(
    `${quoted(text)} is not a name. SQL goes in the methods named raw, such as selectRaw.`,
  );
}

/** A model, `table`, `table as alias`, or either with an alias in a pair. */
export function checkSource(source: unknown): Source {
  const [given, pairedAlias]: unknown[] = Array.isArray(source) ? source : [source];
  const definition = isModelClass(given) ? definitionOf(given) : undefined;
  const [table, ownAlias] = definition ? [definition.table] : splitAlias(given);
  const parts = table.split('.');
  const alias = pairedAlias ?? ownAlias ?? parts.at(-1);
  const names = definition ? (pairedAlias ? [alias] : []) : [...parts, alias];
  if (
    parts.length > 2 ||
    !names.every((name) => typeof name === 'string' && IDENTIFIER.test(name))
  ) {
    throw new InvalidQuery(`${quoted(`${table} as ${alias}`)} is not a table with an alias.`);
  }
  return { table, alias: String(alias), definition };
}

function oneOf<T extends string>(what: string, choices: readonly T[], given: unknown): T {
  const choice = choices.find((each) => typeof given === 'string' && each === given.toLowerCase());
  if (choice) return choice;
  throw new InvalidQuery(`The ${what} must be one of ${choices.join(', ')}, not ${quoted(given)}.`);
}

import { InvalidQuery, quoted } from '../../errors.ts';
import { type JsonStep, type JsonType, jsonAt, jsonHasValue } from '../../sql/json.ts';
import { type Expression, fragment } from '../../sql/statement.ts';
import type { Operand, QueryContext } from '../query-context.ts';
import type { Clause } from '../query-state.ts';
import type { Operator } from '../types.ts';
import { among, compare } from './conditions.ts';
import { synthetic } from './operands.ts';

const MAX_PATH_LENGTH = 500;
/** A key, then any places in lists. Keys that a path would have to escape are left to raw SQL. */
const STEP = /^([^"\\[\]\p{C}]*)((?:\[\d{1,9}\])*)$/u;

const KINDS = { string: 'text', number: 'float', boolean: 'boolean' } as const;
const TYPES = Object.keys(KINDS) as JsonType[];

export function isJsonPath(reference: unknown): reference is string {
  return typeof reference === 'string' && reference.includes('->');
}

/** Only a value of the same JSON type is compared, so `"5"` is neither 5 nor greater than 4. */
export function pathComparison(
  reference: string,
  operator: Exclude<Operator, '<>'>,
  given: unknown,
): Clause {
  if (operator === '=' || operator === '!=')
    return pathAmong(reference, [given], operator === '!=');
  const [column, path] = parse(reference);
  const value = plain(reference, given);
  const type = value === null ? 'string' : (typeof value as JsonType);
  return (context) =>
    compare(operandAt(context, column, path, type), operator, value, context.dialect);
}

/** As for a column, a place with no value matches only `null`. */
export function pathAmong(reference: string, given: readonly unknown[], not: boolean): Clause {
  const [column, path] = parse(reference);
  const values = given.map((value) => plain(reference, value));
  return (context) => {
    const hasValue = jsonHasValue(documentOf(context, column), path, context.dialect);
    const or: Expression[] = TYPES.flatMap((type) => {
      const same = values.filter((value) => typeof value === type);
      if (same.length === 0) return [];
      return among(operandAt(context, column, path, type), same, false, context.dialect);
    });
    if (not) return fragment`(${hasValue} and not coalesce(${{ or }}, false))`;
    return { or: values.includes(null) ? [...or, fragment`not ${hasValue}`] : or };
  };
}

/** `meta->tags[0]->name` is the column `meta`, and the steps `tags`, 0 and `name`. */
function parse(reference: string): [column: string, path: JsonStep[]] {
  const [column = '', ...steps] = reference.split('->');
  const path = steps.flatMap((step) => {
    const [whole, key, places = ''] = STEP.exec(step) ?? [];
    if (!whole || reference.length > MAX_PATH_LENGTH) {
      throw new InvalidQuery(
        `${quoted(reference)} is not a JSON path such as "meta->tags[0]", of at most ${MAX_PATH_LENGTH} characters.`,
      );
    }
    return [...(key ? [key] : []), ...(places.match(/\d+/g) ?? []).map(Number)];
  });
  return [column, path];
}

function plain(reference: string, given: unknown): unknown {
  const value = given instanceof Date ? given.toJSON() : given;
  if (given === null || TYPES.includes(typeof value as JsonType)) return value;
  throw new InvalidQuery(
    `A filter on ${quoted(reference)} takes text, a number or a boolean, not ${quoted(given)}.`,
  );
}

function operandAt(
  context: QueryContext,
  column: string,
  path: JsonStep[],
  type: JsonType,
): Operand {
  const value = jsonAt(documentOf(context, column), path, type, context.dialect);
  return { value, attribute: synthetic(column, { kind: KINDS[type] }) };
}

function documentOf(context: QueryContext, column: string): Expression {
  const { value, attribute } = context.column(column);
  if (!attribute || attribute.spec.kind === 'json') return value;
  throw new InvalidQuery(`"->" needs a JSON column, which ${attribute.property} is not.`);
}

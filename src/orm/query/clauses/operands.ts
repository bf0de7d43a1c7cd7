import type { ColumnSpec } from '../../columns/column.ts';
import { InvalidQuery } from '../../errors.ts';
import { Attribute } from '../../model/attribute.ts';
import { typedAggregate } from '../../sql/portable.ts';
import { type Expression, fragment } from '../../sql/statement.ts';
import { splitAlias } from '../checks.ts';
import type { Operand, QueryContext } from '../query-context.ts';
import { type Computed, isAggregated } from '../query-state.ts';
import { NUMERIC_KINDS } from './conditions.ts';

export type AggregateName = 'count' | 'sum' | 'avg' | 'min' | 'max';

const CALL = /^(count|sum|avg|min|max)\( *(distinct +)?([^() ]+) *\)$/i;
/** What only SQL would have in it, and no name of a column. */
export const EXPRESSION = /[()+\-*/|,'"]/;
const UNORDERED_KINDS = ['boolean', 'uuid', 'json', 'password', 'binary', 'array'];

export function synthetic(name: string, spec: ColumnSpec): Attribute {
  return new Attribute('The query', name, spec);
}

const COUNT = synthetic('count', { kind: 'integer', sqlType: 'bigint' });
export const EXISTS = synthetic('exists', { kind: 'boolean' });
const AVERAGE = synthetic('avg', { kind: 'float' });

export const COUNT_ALL: Operand = { value: fragment`count(*)`, attribute: COUNT, isComputed: true };

export function aggregate(
  name: AggregateName,
  { value, attribute }: Operand,
  { engine }: QueryContext,
  isDistinct = false,
): Operand {
  const argument = (each: Expression) => (isDistinct ? fragment`distinct ${each}` : each);
  if (name === 'count')
    return { value: fragment`count(${argument(value)})`, attribute: COUNT, isComputed: true };
  const spec = attribute?.spec;
  const isArithmetic = name === 'sum' || name === 'avg';
  if (
    spec &&
    (isArithmetic ? !NUMERIC_KINDS.includes(spec.kind) : UNORDERED_KINDS.includes(spec.kind))
  ) {
    throw new InvalidQuery(`There is no ${name} of ${attribute.property}, a ${spec.kind} column.`);
  }
  if (name === 'avg') {
    // MySQL rounds the average of exact numbers to four more decimals than they have.
    const exact = engine.dialect === 'mysql' ? fragment`${value} * 1e0` : value;
    return { value: fragment`avg(${argument(exact)})`, attribute: AVERAGE, isComputed: true };
  }
  return {
    value: typedAggregate(name, value, spec, engine, isDistinct),
    attribute,
    isComputed: true,
  };
}

/** The value that the select list has under this name, if it is not simply a column. */
export function namedValue(context: QueryContext, name: string): Operand | undefined {
  const { computed, selected } = context.state;
  const aliased = selected?.map(splitAlias).find(([, alias]) => alias === name);
  if (aliased) return context.column(aliased[0]);
  return computed.find((each) => each.name === name)?.operand(context);
}

/** A named value, a column, or, once there are groups, an aggregate such as `sum(views)`. */
export function anyOperand(context: QueryContext, name: string): Operand {
  const call = isAggregated(context.state) ? parseCall(name) : undefined;
  return call?.operand(context) ?? namedValue(context, name) ?? context.column(name);
}

/** An item of a select list such as `COUNT(DISTINCT author_id) as n`; undefined for any other. */
export function selectedAggregate(item: unknown): Computed | undefined {
  const [, text = '', rest = ''] =
    (typeof item === 'string' && /^([^)]*\))(.*)$/s.exec(item)) || [];
  const call = parseCall(text);
  const [, alias] = call && rest ? splitAlias(call.name + rest) : [];
  if (!call || (rest && !(alias && rest.startsWith(' ')))) return undefined;
  return { ...call, name: alias ?? call.name, isAggregate: true };
}

function parseCall(text: string): Computed | undefined {
  const [, call, distinct, column = ''] = CALL.exec(text) ?? [];
  const name = call?.toLowerCase() as AggregateName | undefined;
  if (!name) return undefined;
  if (name === 'count' && column === '*' && !distinct) return { name, operand: () => COUNT_ALL };
  if (column !== '*' && EXPRESSION.test(column)) return undefined;
  return {
    name,
    operand: (context) => aggregate(name, context.column(column), context, distinct !== undefined),
  };
}

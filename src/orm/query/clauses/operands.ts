import type { ColumnSpec } from '../../columns/column.ts';
import { InvalidQuery } from '../../errors.ts';
import { Attribute } from '../../model/attribute.ts';
import { typedAggregate } from '../../sql/portable.ts';
import { fragment } from '../../sql/statement.ts';
import { splitAlias } from '../checks.ts';
import type { Operand, QueryContext } from '../query-context.ts';
import { NUMERIC_KINDS } from './conditions.ts';

export type AggregateName = 'count' | 'sum' | 'avg' | 'min' | 'max';

const CALL = /^(count|sum|avg|min|max)\(([^()]+)\)$/i;
const UNORDERED_KINDS = ['boolean', 'uuid', 'json', 'password', 'binary', 'array'];

function synthetic(name: string, spec: ColumnSpec): Attribute {
  return new Attribute('The query', name, spec);
}

export const COUNT = synthetic('count', { kind: 'integer', sqlType: 'bigint' });
export const EXISTS = synthetic('exists', { kind: 'boolean' });
const AVERAGE = synthetic('avg', { kind: 'float' });

export const COUNT_ALL: Operand = { value: fragment`count(*)`, attribute: COUNT, isComputed: true };

export function aggregate(
  name: AggregateName,
  { value, attribute }: Operand,
  { engine }: QueryContext,
): Operand {
  if (name === 'count')
    return { value: fragment`count(${value})`, attribute: COUNT, isComputed: true };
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
    return { value: fragment`avg(${exact})`, attribute: AVERAGE, isComputed: true };
  }
  return { value: typedAggregate(name, value, spec, engine), attribute, isComputed: true };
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
  const { groups, having } = context.state;
  const [, call, argument = ''] = (groups.length + having.length > 0 && CALL.exec(name)) || [];
  if (!call) return namedValue(context, name) ?? context.column(name);
  const kind = call.toLowerCase() as AggregateName;
  if (kind === 'count' && argument === '*') return COUNT_ALL;
  return aggregate(kind, context.column(argument), context);
}

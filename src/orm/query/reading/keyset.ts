import type { Encoded } from '../../columns/codecs.ts';
import type { DialectName } from '../../columns/column.ts';
import { type AnyModel, stateOf } from '../../model/state.ts';
import { sqlTypeOf } from '../../schema/sql-types.ts';
import { anyNumber, sortable } from '../../sql/portable.ts';
import { ALWAYS, Bound, type Expression, fragment, NEVER } from '../../sql/statement.ts';
import { isNull } from '../clauses/conditions.ts';
import { anyOperand } from '../clauses/operands.ts';
import type { Operand, QueryContext } from '../query-context.ts';
import type { Clause, QueryState } from '../query-state.ts';

// A position in an order is the values that a row is sorted by, as the database itself spells them.
// A property would not do: a Date has lost the microseconds of its column.

export type Position = readonly Encoded[];

/** Selects the position of each row too. Every order must be by name. */
export function withPositions(state: QueryState): QueryState {
  const cells = state.orders.map(({ by }, place) => ({
    name: `neuron_position${place}`,
    isInternal: true,
    operand: (context: QueryContext) => ({
      value: exactly(anyOperand(context, by as string), context.dialect),
    }),
  }));
  return { ...state, computed: [...state.computed, ...cells] };
}

export function positionOf(model: AnyModel, { orders }: QueryState): Position {
  return stateOf(model).row.slice(-orders.length) as Encoded[];
}

/** The rows that follow a position in the order of the query, and if asked the one that is at it. */
export function beyond(position: Position, isInclusive: boolean): Clause {
  return (context) =>
    context.state.orders.reduceRight<Expression>(
      (rest, { by, direction }, place) =>
        follows(context, by as string, direction === 'desc', position[place] ?? null, rest),
      isInclusive ? ALWAYS : NEVER,
    );
}

/** Whether a row follows `cell` by this one order. `onTie` decides for those that equal it. */
function follows(
  context: QueryContext,
  name: string,
  isDescending: boolean,
  cell: Encoded,
  onTie: Expression,
): Expression {
  const { dialect } = context;
  const operand = anyOperand(context, name);
  const nullsFollow = (dialect === 'postgres') !== isDescending;
  if (cell === null) {
    return nullsFollow
      ? { and: [isNull(operand, false), onTie] }
      : { or: [isNull(operand, true), onTie] };
  }
  const spec = operand.attribute?.spec;
  const left = isNumbered(operand, dialect)
    ? exactly(operand, dialect)
    : sortable(operand.value, spec, dialect);
  const isLong = spec?.kind === 'bigint' || spec?.kind === 'decimal';
  const right =
    isLong && dialect !== 'postgres'
      ? anyNumber(new Bound(cell), dialect)
      : sortable(new Bound(cell), spec, dialect);
  const past = { left, is: isDescending ? '<' : '>', right } as const;
  // The first comparison alone lets an index find the start of the page.
  const test = { and: [{ ...past, is: `${past.is}=` as const }, { or: [past, onTie] }] };
  const isRequired = operand.attribute === context.ownAttribute(name) && spec && !spec.nullable;
  return nullsFollow && !isRequired ? { or: [test, isNull(operand, false)] } : test;
}

function exactly(operand: Operand, dialect: DialectName): Expression {
  const { value, attribute } = operand;
  const kind = attribute?.spec.kind;
  // JSON spells every type in a way that no setting of the session changes.
  if (dialect === 'postgres') return fragment`to_json(${value}) #>> '{}'`;
  if (dialect === 'sqlite') return kind === 'bigint' ? fragment`cast(${value} as text)` : value;
  if (kind === 'float' || isNumbered(operand, dialect)) return fragment`(${value} + 0e0)`;
  return kind === 'binary' || kind === 'integer' ? value : fragment`cast(${value} as char)`;
}

/** MySQL sorts its own enums by their place in the list, and gives a `bit` as bytes. */
function isNumbered({ attribute }: Operand, dialect: DialectName): boolean {
  if (dialect !== 'mysql' || !attribute) return false;
  return attribute.spec.kind === 'boolean' || /^enum/i.test(sqlTypeOf(attribute.spec, dialect));
}

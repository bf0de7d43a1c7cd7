import { NeuronError } from '../../../support/errors/neuron-error.ts';
import { InvalidQuery } from '../../errors.ts';
import type { Definition } from '../../model/definition.ts';
import { linksOf } from '../../relations/link.ts';
import { readable, sortable } from '../../sql/portable.ts';
import {
  allOf,
  Bound,
  type Expression,
  type Field,
  type Lock,
  type Order,
  type Select,
} from '../../sql/statement.ts';
import { ofTenant } from '../../tenants/tenant-rows.ts';
import { tenantModelOf } from '../../tenants/tenant-tables.ts';
import type { QueryContext } from '../query-context.ts';
import { isSummary, type JoinedSource, type Ordering } from '../query-state.ts';
import { isNull } from './conditions.ts';
import { conditionOf } from './filters.ts';
import { anyOperand, namedValue } from './operands.ts';
import type { Projection } from './projection.ts';
import { sliceByOwner } from './slice-by-owner.ts';

const TEXT_NUMBERS: readonly string[] = ['bigint', 'decimal'];

/**
 * A select of `fields` from the rows that the query matches, before groups, order and limits.
 * Every read of a model is built here, which is what keeps it to the tenant.
 */
export function selectMatching(context: QueryContext, fields: readonly Field[]): Select {
  const { definition, joins, source } = context.state;
  const model = source && !definition.tenant ? modelOfTable(source.table, context) : definition;
  return {
    from: context.table,
    as: context.alias,
    fields,
    joins:
      joins.length === 0
        ? undefined
        : joins.map((join) => {
            const { kind, alias } = join;
            const table = join.rows?.(context) ?? join.table;
            const on = joinCondition(join, context);
            return { kind: on && kind === 'crossJoin' ? 'innerJoin' : kind, table, as: alias, on };
          }),
    where: allOf([ofTenant(model, context.alias), conditionOf(context)]),
  };
}

/** The same, in order and cut to the limits. */
export function selectSlice(
  context: QueryContext,
  fields: readonly Field[],
  projection?: Projection,
): Select {
  const { orders, limit, offset, latest } = context.state;
  // SQLite and MySQL know no offset without a limit.
  const most = limit ?? (offset === undefined ? undefined : Number.MAX_SAFE_INTEGER);
  return Object.assign(selectMatching(context, fields), {
    orders:
      orders.length === 0 ? undefined : orders.map((each) => orderOf(each, context, projection)),
    limit: most === undefined ? undefined : new Bound(most),
    offset: offset === undefined ? undefined : new Bound(offset),
    latest,
    lock: lockOf(context),
  });
}

/** The whole query. */
export function selectRows(context: QueryContext, projection: Projection): Select {
  const { distinct, groups, having, slicedBy } = context.state;
  const fields = projection.extras.map(({ value, attribute, name }, place) => ({
    value: attribute ? readable(value, attribute.spec, context.engine) : value,
    // A borrowed Kysely gives rows as objects, which have room for a name only once.
    as: name ?? (attribute && `neuron_${place}`),
  }));
  const rows = Object.assign(selectSlice(context, fields, slicedBy ? undefined : projection), {
    hasLayout: true,
    distinct,
    groups: groups.length === 0 ? undefined : groups.map((name) => groupOf(name, context)),
    having: allOf(having.map((clause) => clause(context))),
  });
  return slicedBy ? sliceByOwner(rows, slicedBy(context).value, context.state) : rows;
}

function lockOf({ state, engine }: QueryContext): Lock | undefined {
  if (!state.lock) return undefined;
  if (isSummary(state)) throw new InvalidQuery('forUpdate() cannot lock groups or distinct rows.');
  if (engine.transactions.current) return state.lock;
  const message = 'forUpdate() holds its locks until a transaction ends. Call it in transaction().';
  throw new NeuronError('E_INVALID_QUERY', message);
}

function joinCondition(
  { table, alias, definition, on, rows }: JoinedSource,
  context: QueryContext,
): Expression | undefined {
  const column = definition?.deletedAt?.name;
  const isKept =
    column === undefined ? undefined : isNull({ value: { table: alias, column } }, false);
  const model = rows ? undefined : (definition ?? modelOfTable(table, context));
  return allOf([on?.(context), isKept, ofTenant(model, alias)]);
}

/** What confines a table that the query gives by name. */
function modelOfTable(table: string, { state }: QueryContext): Definition | undefined {
  const near = [state.definition, ...linksOf(state.definition).map(({ target }) => target)];
  return near.find((each) => each.tenant && each.table === table) ?? tenantModelOf(table);
}

/** By name, because PostgreSQL cannot tell that two expressions with bound values are the same. */
function groupOf(name: string, context: QueryContext): Expression {
  const named = namedValue(context, name);
  return named?.isComputed ? { column: name } : (named ?? context.column(name)).value;
}

function orderOf(
  { by, direction }: Ordering,
  context: QueryContext,
  projection?: Projection,
): Order {
  if (!direction) return { by: by as Expression };
  const name = by as string;
  const { value, attribute, isComputed } = anyOperand(context, name);
  // The order of a page would give away what it hides.
  if (attribute?.spec.kind === 'password') throw new InvalidQuery('Passwords cannot be sorted.');
  // The select list may have it as text, in which 9 follows 10.
  const isText =
    attribute &&
    TEXT_NUMBERS.includes(attribute.spec.kind) &&
    (context.dialect === 'sqlite' || context.engine.borrowed);
  const isListed = isComputed && !isText && projection?.extras.some((extra) => extra.name === name);
  return {
    by: isListed ? { column: name } : sortable(value, attribute?.spec, context.dialect),
    direction,
  };
}

import type { Encoded } from '../../columns/codecs.ts';
import { massAssigned, NewPassword, toPassword } from '../../columns/password.ts';
import { InvalidQuery, InvalidValue, invalidModel } from '../../errors.ts';
import type { Attribute } from '../../model/attribute.ts';
import type { Changes } from '../../model/changes.ts';
import type { Definition } from '../../model/definition.ts';
import { filledColumns, respell } from '../../model/filled-columns.ts';
import { orZero, plus } from '../../sql/portable.ts';
import { Bound, type Expression, fragment } from '../../sql/statement.ts';
import { columnOf } from '../checks.ts';
import { isNull, NUMERIC_KINDS } from '../clauses/conditions.ts';
import { conditionOf } from '../clauses/filters.ts';
import { selectMatching, selectSlice } from '../clauses/select.ts';
import type { QueryContext } from '../query-context.ts';
import { isSlice, narrow, type QueryState } from '../query-state.ts';
import { contextOf, run } from '../reading/fetch.ts';

// Statements on many rows at once. They load no models, so no hook runs. Each gives its row count.

export async function updateRows(state: QueryState, values: object): Promise<number> {
  const set: Changes = new Map();
  for (const [name, given] of Object.entries(values)) {
    const attribute = writable(state.definition, name);
    if (given !== undefined) set.set(attribute, await encodeGiven(attribute, given, values));
  }
  return set.size === 0 ? 0 : update(contextOf(state), set);
}

/** `given` is one of the `values`. A password is hashed. */
export async function encodeGiven(
  attribute: Attribute,
  given: unknown,
  values: object,
): Promise<Encoded> {
  // Rows would share a resource, and the first to go would take it from the others.
  if (attribute.spec.keeper && given !== null && !(Array.isArray(given) && given.length === 0))
    throw attribute.invalid('can be set only by saving a record, and not by a query.');
  const value =
    attribute.spec.kind === 'password' ? toPassword(massAssigned(given, values)) : given;
  return attribute.encode(value instanceof NewPassword ? await value.hash() : value);
}

export async function incrementRows(
  state: QueryState,
  column: string,
  amount: unknown,
  sign: 1 | -1,
): Promise<number> {
  const attribute = writable(state.definition, column);
  const { spec, name, property } = attribute;
  if (!NUMERIC_KINDS.includes(spec.kind)) throw new InvalidQuery(`${property} is not a number.`);
  const size = attribute.encode(amount);
  if (size === null) throw new InvalidValue(`${property} cannot be changed by null.`, property);
  const negated = typeof size === 'string' ? `-${size}`.replace('--', '') : -(size as number);
  const context = contextOf(state);
  const sum = plus({ column: name }, new Bound(sign > 0 ? size : negated), spec, context.engine);
  return update(context, new Map(), new Map([[attribute, sum]]));
}

export async function deleteRows(state: QueryState, force: boolean): Promise<number> {
  const { deletedAt } = state.definition;
  if (deletedAt && !force) {
    // A row that is in the trash already keeps the time at which it was put there.
    const kept =
      state.trashed === 'without'
        ? state
        : narrow(state, (context) => isNull(context.own(deletedAt), false));
    return updateRows(kept, { [deletedAt.property]: new Date() });
  }
  const context = contextOf(state);
  return (await run(context, { deleteFrom: context.table, where: rowsOf(context) })).affected ?? 0;
}

export async function restoreRows(state: QueryState): Promise<number> {
  return updateRows(
    { ...state, trashed: 'only' },
    { [deletedAtOf(state.definition).property]: null },
  );
}

export function deletedAtOf({ name, deletedAt }: Definition): Attribute {
  if (deletedAt) return deletedAt;
  throw invalidModel(`${name} has no trash. Add ...softDeletes() to its columns.`);
}

export function writable(definition: Definition, name: string): Attribute {
  const attribute = columnOf(definition, name);
  if (attribute.spec.primary)
    throw new InvalidQuery(`The key of a ${definition.name} cannot change.`);
  if (attribute.spec.generatedAs) throw attribute.invalid('is generated, and cannot be set.');
  return attribute;
}

async function update(
  context: QueryContext,
  values: Changes,
  expressions = new Map<Attribute, Expression>(),
): Promise<number> {
  const { definition } = context.state;
  const { updatedAt, version } = definition;
  if (updatedAt && !values.has(updatedAt)) values.set(updatedAt, new Date());
  if (context.dialect === 'sqlite')
    respell(values, await filledColumns(definition, context.engine));
  for (const [attribute, value] of values) expressions.set(attribute, new Bound(value));
  if (version && !expressions.has(version))
    expressions.set(version, fragment`${orZero({ column: version.name })} + 1`);
  const set = [...expressions].map(([{ name }, value]) => [name, value] as const);
  return (await run(context, { update: context.table, set, where: rowsOf(context) })).affected ?? 0;
}

/** `update` and `delete` have no portable join, alias or limit. A select finds the keys for them. */
function rowsOf(context: QueryContext): Expression | undefined {
  const { state } = context;
  if (state.groups.length + state.having.length > 0) {
    throw new InvalidQuery('A query with groups cannot update or delete.');
  }
  const where = conditionOf(context);
  if (!state.source && state.joins.length === 0 && !isSlice(state) && !context.hasSubquery)
    return where;

  const keys = state.definition.requireKeys();
  const fields = keys.map((key, place) => ({ value: context.own(key).value, as: `key${place}` }));
  const from = isSlice(state) ? selectSlice(context, fields) : selectMatching(context, fields);
  // Wrapped twice, because MySQL lets a statement read its own table only through a derived one.
  const chosen = {
    from,
    as: 'chosen',
    fields: fields.map(({ as }) => ({ value: { column: as } })),
  };
  return fragment`${{ list: keys.map(({ name }) => ({ column: name })) }} in ${chosen}`;
}

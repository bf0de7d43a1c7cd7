import type { MaybePromise } from '../../support/maybe-promise.ts';
import { InvalidQuery, invalidModel, quoted } from '../errors.ts';
import { identityOf } from '../model/attribute.ts';
import type { Definition } from '../model/definition.ts';
import { type AnyModel, stateOf } from '../model/state.ts';
import { canSliceByOwner } from '../query/clauses/slice-by-owner.ts';
import {
  blankState,
  type Constrain,
  type Include,
  isSummary,
  type QueryState,
} from '../query/query-state.ts';
import { chunks } from '../sql/limits.ts';
import { type Link, variantsOf } from './link.ts';
import { matchOwners } from './match-owners.ts';
import { ownedBy, ownerValue, reachOwner, sourceValue, sourceValues } from './related.ts';

type Read = (state: QueryState) => MaybePromise<AnyModel[]>;

/** Adds a path such as `comments.author`. The constraint applies to its last step. */
export function addInclude(state: QueryState, path: string, constrain?: Constrain): QueryState {
  if (typeof path !== 'string') {
    throw new InvalidQuery(`A relation is named by text, not by ${quoted(path)}.`);
  }
  const [name = '', ...rest] = path.split('.');
  let { includes } = state;
  for (const link of variantsOf(state.definition, name)) {
    const before = includes.find((each) => each.link === link)?.state ?? blankState(link.target);
    const after =
      rest.length > 0
        ? addInclude(before, rest.join('.'), constrain)
        : (constrain?.(before) ?? before);
    includes = replacing(includes, { link, state: after });
  }
  return { ...state, includes };
}

/** Of the links of a `morphTo`, the one that this owner's type chooses; with no type, the first. */
export function linkFor(owner: AnyModel, source: Definition, name: string): Link {
  const variants = variantsOf(source, name);
  const [first] = variants;
  const column = first.sourceMark?.attribute;
  const type = column ? ownerValue(first, owner, column) : null;
  if (type === null) return first;
  const chosen = variants.find(({ sourceMark }) => sourceMark?.value === type);
  if (chosen) return chosen;
  throw invalidModel(
    `${source.name}.${column?.property} holds ${quoted(type)}, which the relation ${name} does not list.`,
  );
}

/** Gives each owner its related models, and returns them all, each once. */
export async function loadRelation(
  owners: readonly AnyModel[],
  include: Include,
  read: Read,
): Promise<AnyModel[]> {
  const { link, state } = include;
  const byOwner = await readByOwner(owners, include, read);
  // A limit is meant for each owner. Where the database cannot apply it, it is applied here.
  const start = canSliceByOwner(state) ? 0 : (state.offset ?? 0);
  const end = start + Math.min(state.limit ?? Infinity, link.many ? Infinity : 1);
  const loaded = new Set<AnyModel>();

  for (const owner of owners) {
    stateOf(owner).includes = replacing(stateOf(owner).includes, include);
    if (link.sourceMark && linkFor(owner, link.source, link.name) !== link) continue;
    const key = sourceValue(link, owner);
    const found =
      key === null ? undefined : byOwner.get(identityOf(link.sourceKey.codec.encode(key)));
    const related = found?.slice(start, end) ?? [];
    for (const model of related) loaded.add(model);
    const value = link.many ? related : (related[0] ?? null);
    Object.defineProperty(owner, link.name, { value, enumerable: true, configurable: true });
  }
  return [...loaded];
}

async function readByOwner(
  owners: readonly AnyModel[],
  { link, state: wanted }: Include,
  read: Read,
): Promise<Map<string, AnyModel[]>> {
  const { state, owner } = reachOwner(link, wanted);
  const inKeyOrder = isSummary(state)
    ? []
    : link.target.identifiers.map(({ property }) => ({ by: property, direction: 'asc' as const }));
  const query: QueryState = {
    ...state,
    // With no name, it stays the last cell of the row and becomes no property.
    computed: [...state.computed, { name: undefined, operand: owner }],
    orders: [...state.orders, ...inKeyOrder],
    ...(canSliceByOwner(wanted) ? { slicedBy: owner } : { limit: undefined, offset: undefined }),
  };
  const byOwner = new Map<string, AnyModel[]>();
  const readFor = (keys: readonly unknown[]) => read(ownedBy({ state: query, owner }, keys));
  for (const keys of chunks(sourceValues(link, owners))) {
    for (const [key, models] of await matchOwners(keys, link.sourceKey, readFor))
      byOwner.set(key, models);
  }
  return byOwner;
}

function replacing(includes: readonly Include[], include: Include): Include[] {
  return [...includes.filter(({ link }) => link !== include.link), include];
}

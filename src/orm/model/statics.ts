import { ModelNotFound } from '../errors.ts';
import { checkList, checkNoMore } from '../query/checks.ts';
import { Query } from '../query/query.ts';
import { blankState, narrow } from '../query/query-state.ts';
import { fetchModels } from '../query/reading/fetch.ts';
import { findByKey } from '../query/reading/find.ts';
import { chunks } from '../sql/limits.ts';
import { definitionOf } from './definition.ts';
import { firstOrCreate } from './first-or-create.ts';
import type { Model } from './instance.ts';
import { hasKeyAmong, keysAtOnce } from './key.ts';
import { destroyModels } from './remove.ts';
import { saveMany } from './save.ts';
import type { AnyModel } from './state.ts';
import type { ModelStatics } from './static-types.ts';

type Self = new (values: object) => Model;

/** The methods of a query that can also start one. */
const QUERY_STARTERS = [
  'where',
  'whereIn',
  'whereNotIn',
  'whereNull',
  'whereNotNull',
  'whereRaw',
  'whereHas',
  'whereDoesntHave',
  'with',
  'withCount',
  'withExists',
  'withTrashed',
  'onlyTrashed',
  'select',
  'selectRaw',
  'distinct',
  'from',
  'join',
  'leftJoin',
  'crossJoin',
  'groupBy',
  'orderBy',
  'orderByRaw',
  'limit',
  'offset',
  'first',
  'firstOrFail',
  'paginate',
  'batches',
  'count',
  'exists',
  'sum',
  'avg',
  'min',
  'max',
] as const;

function queryOn(model: Self): Query<unknown> {
  return new Query(blankState(definitionOf(model)));
}

function destroyByKeys(model: Self, keys: readonly unknown[]): Promise<number> {
  const definition = definitionOf(model);
  const batches = [...chunks([...new Set(keys)], keysAtOnce(definition))];
  const clauses = batches.map((some) => hasKeyAmong(definition, some));
  const find = async (): Promise<AnyModel[]> => {
    const found: AnyModel[][] = [];
    for (const clause of clauses)
      found.push(await fetchModels(narrow(blankState(definition), clause)));
    return found.flat();
  };
  return destroyModels(definition, find, false);
}

const own = {
  query(this: Self) {
    return queryOn(this);
  },
  async all(this: Self, ...extra: []) {
    checkNoMore(extra, 'all', 'To filter, use where(…).get().');
    return queryOn(this).get();
  },
  async find(this: Self, key: unknown) {
    return findByKey(definitionOf(this), key);
  },
  async findOrFail(this: Self, key: unknown) {
    const model = await findByKey(definitionOf(this), key);
    if (model) return model;
    throw new ModelNotFound(definitionOf(this).name);
  },
  async create(this: Self, values: object) {
    return new this(values).save();
  },
  async createMany(this: Self, list: Iterable<object>) {
    return own.saveMany(checkList('createMany', list).map((values) => new this(values)));
  },
  async saveMany(list: Iterable<object>) {
    const models = checkList('saveMany', list);
    await saveMany(models as AnyModel[]);
    return models;
  },
  async firstOrCreate(this: Self, match: object, values: object = {}) {
    return firstOrCreate(blankState(definitionOf(this)), match, values);
  },
  async destroy(this: Self, key: unknown, ...extra: []) {
    checkNoMore(extra, 'destroy', 'Give destroyMany a list of keys.');
    return (await destroyByKeys(this, [key])) > 0;
  },
  async destroyMany(this: Self, keys: unknown, ...extra: []) {
    const isOne =
      ['string', 'number', 'bigint'].includes(typeof keys) || keys instanceof Uint8Array;
    if (isOne) checkNoMore(extra, 'destroyMany', 'Put several keys in a list.');
    return destroyByKeys(this, isOne ? [keys] : checkList('destroyMany', keys as unknown[]));
  },
} satisfies Record<Exclude<keyof ModelStatics, (typeof QUERY_STARTERS)[number]>, unknown>;

const starters = QUERY_STARTERS.map((name) => [
  name,
  function start(this: Self, ...args: unknown[]): unknown {
    const query = queryOn(this);
    return Reflect.apply(query[name], query, args);
  },
]);

/** The static methods of every model, as `ModelStatics` types them. */
export const statics: object = { ...own, ...Object.fromEntries(starters) };

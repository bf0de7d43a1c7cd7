import { NeuronError } from '../../support/errors/neuron-error.ts';
import { isPlainObject } from '../../support/objects.ts';
import { ModelNotFound } from '../errors.ts';
import { forceBuild } from '../model/assign.ts';
import { updateOrCreate } from '../model/first-or-create.ts';
import { hasKeyAmong } from '../model/key.ts';
import { save } from '../model/save.ts';
import type { Advice, AnyKey, ColumnsOf, Instance, Unguarded, ValueOf } from '../model/types.ts';
import { checkNoMore } from './checks.ts';
import { QueryBuilder } from './query-builder.ts';
import { narrow, type QueryState } from './query-state.ts';
import { count, exists, runAggregate } from './reading/aggregate.ts';
import { batches } from './reading/batches.ts';
import { cursorPaginate } from './reading/cursor-pages.ts';
import { fetchModels, fetchValues } from './reading/fetch.ts';
import { inStableOrder, paginate } from './reading/pages.ts';
import type {
  ColumnValues,
  CursorPage,
  Numeric,
  Page,
  PropertyOf,
  Reference,
  Spelling,
} from './types.ts';
import { type UpsertOptions, upsertRows } from './writing/upsert.ts';
import { deleteRows, incrementRows, restoreRows, updateRows } from './writing/write.ts';

export type Summable<M> = Numeric<M> | `${string}.${string}`;
export type Summary<M, K> =
  PropertyOf<M, K> extends infer P extends keyof ColumnsOf<M>
    ? NonNullable<ValueOf<M, P>>
    : unknown;
export type Amount = number | bigint | string;

const FILTER_FIRST = 'Choose the rows with where(), and the columns with select().';

/** An immutable query on the model class `M`, whose rows are `Row`. These methods run it. */
export class Query<M, Row = Instance<M>> extends QueryBuilder<M, Row> {
  protected derive<Next = Row>(state: QueryState): Query<M, Next> {
    return new Query(state);
  }

  get(...extra: []): Promise<Row[]> {
    checkNoMore(extra, 'get', FILTER_FIRST);
    return fetchModels(this.state) as Promise<Row[]>;
  }

  /** The same as `get`, for a query that began as `Post.all()` and then grew. */
  all(...extra: []): Promise<Row[]> {
    checkNoMore(extra, 'all', FILTER_FIRST);
    return this.get();
  }

  /** Plain objects in place of models, for reports. */
  getRaw<Values = Record<string, unknown>>(...extra: []): Promise<Values[]> {
    checkNoMore(extra, 'getRaw', FILTER_FIRST);
    return fetchValues(this.state) as Promise<Values[]>;
  }

  /** With no order given, the one with the lowest key. */
  async first(...extra: []): Promise<Row | null> {
    checkNoMore(extra, 'first', FILTER_FIRST);
    const limit = Math.min(this.state.limit ?? 1, 1);
    const [model] = await fetchModels({ ...inStableOrder(this.state), limit });
    return (model as Row | undefined) ?? null;
  }

  async firstOrFail(...extra: []): Promise<Row> {
    checkNoMore(extra, 'firstOrFail', FILTER_FIRST);
    return this.#found(await this.first());
  }

  /** A key that the column cannot hold, such as `abc` for an integer, finds nothing. */
  async find(key: AnyKey): Promise<Row | null> {
    const hasKey = hasKeyAmong(this.state.definition, [key]);
    return this.derive(narrow(this.state, hasKey)).first();
  }

  async findOrFail(key: AnyKey): Promise<Row> {
    return this.#found(await this.find(key));
  }

  /** Pages count from 1. Both arguments may be text from a request. */
  paginate(page: number | string = 1, pageSize: number | string = 20): Promise<Page<Row>> {
    return paginate(this.state, page, pageSize) as Promise<Page<Row>>;
  }

  /**
   * The page at a cursor that an earlier page gave, or with none the first. Rows that come or go
   * meanwhile shift no page, and a late page is as quick as the first.
   */
  cursorPaginate(cursor?: string | null, pageSize: number | string = 20): Promise<CursorPage<Row>> {
    return cursorPaginate(this.state, cursor, pageSize) as Promise<CursorPage<Row>>;
  }

  /** `for await (const posts of Post.batches(500))` holds one batch in memory at a time. */
  batches(size = 1000): AsyncGenerator<Row[]> {
    return batches(this.state, size) as AsyncGenerator<Row[]>;
  }

  /** How many rows `get` would give. */
  count(...extra: []): Promise<number> {
    checkNoMore(extra, 'count', FILTER_FIRST);
    return count(this.state);
  }

  exists(...extra: []): Promise<boolean> {
    checkNoMore(extra, 'exists', FILTER_FIRST);
    return exists(this.state);
  }

  /** In the type of the column, so that of a decimal is exact text. Zero for no rows. */
  sum<K extends Summable<M>>(column: K): Promise<Summary<M, K>> {
    return runAggregate(this.state, 'sum', column) as Promise<Summary<M, K>>;
  }

  avg(column: Summable<M>): Promise<number | null> {
    return runAggregate(this.state, 'avg', column) as Promise<number | null>;
  }

  min<K extends Reference<M>>(column: K): Promise<Summary<M, K> | null> {
    return runAggregate(this.state, 'min', column) as Promise<Summary<M, K> | null>;
  }

  max<K extends Reference<M>>(column: K): Promise<Summary<M, K> | null> {
    return runAggregate(this.state, 'max', column) as Promise<Summary<M, K> | null>;
  }

  /** Like `create`, but it takes the key and guarded columns too. Never hand it an unchecked body. */
  async forceCreate(values: ColumnValues<M>): Promise<Instance<M>> {
    const model = forceBuild(this.state.definition, values);
    await save(model);
    return model as unknown as Instance<M>;
  }

  /** Changes every row in one statement, guarded columns too, with no hooks. Gives the count. */
  update(values: ColumnValues<M>, ...extra: []): Promise<number> {
    checkNoMore(extra, 'update', FILTER_FIRST);
    return updateRows(this.state, values);
  }

  /**
   * Inserts each row, or updates the one that is there, in few statements and with no hooks.
   *
   * ```ts
   * await Price.query().upsert([{ sku: 'A1', amount: 5 }, { sku: 'B2', amount: 7 }], { uniqueBy: 'sku' });
   * ```
   */
  upsert(
    rows: ColumnValues<M> | Iterable<ColumnValues<M>>,
    options: UpsertOptions<Spelling<M>> = {},
  ): Promise<void> {
    return upsertRows(this.state, rows, options);
  }

  /** Gives `values` to the model that matches, or to a new one. Safe in a race, as `firstOrCreate` is. */
  async updateOrCreate(
    match: ColumnValues<M>,
    values: Unguarded<Advice, ColumnsOf<M>> = {},
  ): Promise<Instance<M>> {
    return (await updateOrCreate(this.state, match, values)) as unknown as Instance<M>;
  }

  increment(column: Numeric<M>, amount: Amount = 1): Promise<number> {
    return incrementRows(this.state, column, amount, 1);
  }

  decrement(column: Numeric<M>, amount: Amount = 1): Promise<number> {
    return incrementRows(this.state, column, amount, -1);
  }

  /** With no hooks or dependents. Under soft deletes, `force` removes the rows for good. */
  delete(options: { readonly force?: boolean } = {}): Promise<number> {
    const { force = false, ...others } = options;
    checkNoMore(isPlainObject(options) ? Object.keys(others) : [options], 'delete', FILTER_FIRST);
    return deleteRows(this.state, force);
  }

  /** Takes the rows that match out of the trash. */
  restore(...extra: []): Promise<number> {
    checkNoMore(extra, 'restore', FILTER_FIRST);
    return restoreRows(this.state);
  }

  /** @internal An action that returns a query unrun must not send the model's declaration. */
  toJSON(): never {
    const message = `A query on ${this.state.definition.name} is not its rows. Call get(), first() or paginate().`;
    throw new NeuronError('E_INVALID_QUERY', message);
  }

  #found(model: Row | null): Row {
    if (model) return model;
    throw new ModelNotFound(this.state.definition.name);
  }
}

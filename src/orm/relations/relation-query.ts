import { InvalidQuery } from '../errors.ts';
import { forceBuild } from '../model/assign.ts';
import { keyCells } from '../model/key.ts';
import { save } from '../model/save.ts';
import { type AnyModel, Stateful, stateOf } from '../model/state.ts';
import type { Advice, Assignable, ColumnsOf, Instance, Key, Unguarded } from '../model/types.ts';
import { checkNoMore, isRecord } from '../query/checks.ts';
import { Query } from '../query/query.ts';
import { loadIncludes } from '../query/reading/fetch.ts';
import type { ColumnValues } from '../query/types.ts';
import { transaction } from '../transaction.ts';
import type { Link, Pivot } from './link.ts';
import { clearPivot, Pairs } from './pivots/pairs.ts';
import { relatedWithPivot, sourceValue } from './related.ts';
import type { KindOf, PivotOf, TargetOf, WithPivot } from './types.ts';

type Target<M> = Key | (unknown extends M ? object : Instance<M>);
type Targets<M> = Target<M> | readonly Target<M>[];

/** Only a pivot that has a model takes values. */
type PairValues<P> = unknown extends P ? [] : [values?: Assignable<ColumnsOf<P>>];
type Paired<M, P> = unknown extends P
  ? Targets<M>
  : Targets<M> | ReadonlyMap<Target<M>, Assignable<ColumnsOf<P>>>;

const IN_A_LIST = 'Put several models or keys in a list.';

/**
 * The models related to one model. What changes them also renews the relation, if it is loaded.
 * `P` is the model of the pivot, if it has one.
 */
export class RelationQuery<M, P = unknown> extends Query<M, WithPivot<Instance<M>, P>> {
  readonly #link: Link;
  readonly #owner: AnyModel;

  constructor(link: Link, owner: AnyModel) {
    super(relatedWithPivot(link, owner));
    this.#link = link;
    this.#owner = owner;
  }

  /** Creates a model that is related to the owner. */
  async create(
    values: Unguarded<Advice, ColumnsOf<M>>,
    ...pair: PairValues<P>
  ): Promise<Instance<M>> {
    return this.#add(new this.#link.target.model(values as never) as AnyModel, pair);
  }

  override async forceCreate(values: ColumnValues<M>): Promise<Instance<M>> {
    return this.#add(forceBuild(this.#link.target, values), []);
  }

  async #add(model: AnyModel, pair: unknown[]): Promise<Instance<M>> {
    Object.assign(model, this.#ownership());
    const create = () => save(model).then(() => model);
    await (this.#link.pivot ? this.#paired(create, pairValues(pair, 'create')) : create());
    await this.#renew();
    return model as unknown as Instance<M>;
  }

  /** Looks only among the related models, and relates the one that it creates. */
  override async updateOrCreate(
    match: ColumnValues<M>,
    values: Unguarded<Advice, ColumnsOf<M>> = {},
  ): Promise<Instance<M>> {
    const update = () => super.updateOrCreate({ ...match, ...this.#ownership() }, values);
    const model = this.#link.pivot ? await this.#paired(update) : await update();
    await this.#renew();
    return model;
  }

  /** Pairs the owner with these models or keys. A pair that exists only takes the values given. */
  async attach(targets: Paired<M, P>, ...values: PairValues<P>): Promise<void> {
    const given = pairValues(values, 'attach');
    await this.#pairs().attach(targets, given);
    await this.#renew();
  }

  /** Removes these pairs, or with no argument all of them. The models stay. */
  async detach(...targets: [] | [Targets<M>]): Promise<void> {
    checkNoMore(targets.slice(1), 'detach', IN_A_LIST);
    if (targets.length > 0) await this.#pairs().detach(targets[0]);
    else await clearPivot(this.#link, this.#pivot(), [this.#owner]);
    await this.#renew();
  }

  /** Leaves the owner paired with exactly these. */
  async sync(targets: Paired<M, P>, ...values: PairValues<P>): Promise<void> {
    const given = pairValues(values, 'sync');
    await this.#pairs().sync(targets, given);
    await this.#renew();
  }

  /** The columns that make a new model the owner's. Throws if this relation can make none. */
  #ownership(): object {
    const { kind, name, source, targetKey, targetMark, pivot, through } = this.#link;
    if (kind === 'belongsTo' || kind === 'morphTo')
      throw new InvalidQuery(`${source.name}.${name} cannot create its owner.`);
    if (through) throw new InvalidQuery(`${source.name}.${name} is indirect, so it cannot create.`);
    keyCells(this.#owner, source);
    if (pivot) return {};
    const type = targetMark && { [targetMark.attribute.property]: targetMark.value };
    return { [targetKey.property]: sourceValue(this.#link, this.#owner), ...type };
  }

  #paired<Model>(write: () => Promise<Model>, values?: object): Promise<Model> {
    return transaction(async () => {
      const model = await write();
      await this.#pairs().attach(model, values);
      return model;
    });
  }

  #pivot(): Pivot {
    const { name, source, pivot } = this.#link;
    if (pivot) return pivot;
    throw new InvalidQuery(`${source.name}.${name} is not a belongsToMany, so it has no pairs.`);
  }

  #pairs(): Pairs {
    return new Pairs(this.#link, this.#pivot(), this.#owner);
  }

  #renew(): Promise<void> {
    const { includes } = stateOf(this.#owner);
    return loadIncludes(
      [this.#owner],
      includes.filter(({ link }) => link === this.#link),
    );
  }
}

/** A second key or model is a mistake, and must not pass for values. */
function pairValues(extra: readonly unknown[], method: string): object | undefined {
  const [first] = extra;
  const values = isRecord(first) && !(first instanceof Stateful) ? first : undefined;
  checkNoMore(extra.slice(values || first === undefined ? 1 : 0), method, IN_A_LIST);
  return values;
}

/** What `relation(K)` gives on a model of the class `M`. */
export type RelationQueryOf<M, K> =
  'belongsToMany' extends KindOf<M, K>
    ? RelationQuery<TargetOf<M, K>, PivotOf<M, K>>
    : KindOf<M, K> extends 'hasOne' | 'hasMany'
      ? Omit<RelationQuery<TargetOf<M, K>>, 'attach' | 'detach' | 'sync'>
      : Query<TargetOf<M, K>>;

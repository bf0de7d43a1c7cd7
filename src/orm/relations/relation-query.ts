import { InvalidQuery } from '../errors.ts';
import { keyCells } from '../model/key.ts';
import { save } from '../model/save.ts';
import { type AnyModel, stateOf } from '../model/state.ts';
import type { Assignable, ColumnsOf, Instance, Key } from '../model/types.ts';
import { checkNoMore } from '../query/checks.ts';
import { Query } from '../query/query.ts';
import { loadIncludes } from '../query/reading/fetch.ts';
import { transaction } from '../transaction.ts';
import type { Link, Pivot } from './link.ts';
import { clearPivot, PivotRows } from './pivot.ts';
import { relatedTo, sourceValue } from './related.ts';

type Target<M> = Key | (unknown extends M ? object : Instance<M>);
type Targets<M> = Target<M> | readonly Target<M>[];

const IN_A_LIST = 'Put several models or keys in a list.';

/** The models related to one model. What changes them also renews the relation, if it is loaded. */
export class RelationQuery<M> extends Query<M> {
  readonly #link: Link;
  readonly #owner: AnyModel;

  constructor(link: Link, owner: AnyModel) {
    super(relatedTo(link, [owner]));
    this.#link = link;
    this.#owner = owner;
  }

  /** Creates a model that is related to the owner. */
  async create(values: Assignable<ColumnsOf<M>>): Promise<Instance<M>> {
    const { kind, name, source, target, targetKey, pivot } = this.#link;
    if (kind === 'belongsTo')
      throw new InvalidQuery(`${source.name}.${name} cannot create its owner.`);
    keyCells(this.#owner, source);
    const model = new target.model(values as never) as AnyModel;
    if (pivot) {
      await transaction(() => save(model).then(() => this.#pairs().attach(model)));
    } else {
      model[targetKey.property] = sourceValue(this.#link, this.#owner);
      await save(model);
    }
    await this.#renew();
    return model as unknown as Instance<M>;
  }

  /** Pairs the owner with these models or keys. A pair that exists is left as it is. */
  async attach(targets: Targets<M>, ...extra: []): Promise<void> {
    checkNoMore(extra, 'attach', IN_A_LIST);
    await this.#pairs().attach(targets);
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
  async sync(targets: Targets<M>, ...extra: []): Promise<void> {
    checkNoMore(extra, 'sync', IN_A_LIST);
    await this.#pairs().sync(targets);
    await this.#renew();
  }

  #pivot(): Pivot {
    const { name, source, pivot } = this.#link;
    if (pivot) return pivot;
    throw new InvalidQuery(`${source.name}.${name} is not a belongsToMany, so it has no pairs.`);
  }

  #pairs(): PivotRows {
    return new PivotRows(this.#link, this.#pivot(), this.#owner);
  }

  #renew(): Promise<void> {
    const { includes } = stateOf(this.#owner);
    return loadIncludes(
      [this.#owner],
      includes.filter(({ link }) => link === this.#link),
    );
  }
}

export type RelationQueryOf<M, Kind> = 'belongsToMany' extends Kind
  ? RelationQuery<M>
  : Kind extends 'belongsTo'
    ? Query<M>
    : Omit<RelationQuery<M>, 'attach' | 'detach' | 'sync'>;

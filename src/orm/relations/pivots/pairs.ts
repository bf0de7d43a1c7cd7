import { currentEngine } from '../../connection/current.ts';
import { brokenReference, InvalidQuery, InvalidValue } from '../../errors.ts';
import { type Attribute, identityOf } from '../../model/attribute.ts';
import { type Definition, definitionOf } from '../../model/definition.ts';
import { keyCells } from '../../model/key.ts';
import { type AnyModel, Stateful } from '../../model/state.ts';
import { among } from '../../query/clauses/conditions.ts';
import type { Operand } from '../../query/query-context.ts';
import { chunks } from '../../sql/limits.ts';
import { readable } from '../../sql/portable.ts';
import { allOf, Bound, type Expression, equal, fragment } from '../../sql/statement.ts';
import { areOfTenant } from '../../tenants/references.ts';
import { ofTenant } from '../../tenants/tenant-rows.ts';
import { tenantModelOf } from '../../tenants/tenant-tables.ts';
import type { Link, Pivot } from '../link.ts';
import { comparableKey, ownerValue, sourceValues } from '../related.ts';
import { createPairs, insertPairs, PAIRS_AT_ONCE, type Pair, updatePairs } from './write-pairs.ts';

export async function clearPivot(
  link: Link,
  pivot: Pivot,
  owners: readonly AnyModel[],
): Promise<void> {
  await deletePairs(link, pivot, pairsOf(link, pivot, sourceValues(link, owners)));
}

/** The rows of a pivot table that belong to one model. */
export class Pairs {
  readonly #engine = currentEngine();
  readonly #link: Link;
  readonly #pivot: Pivot;
  readonly #owner: unknown;

  constructor(link: Link, pivot: Pivot, owner: AnyModel) {
    this.#link = link;
    this.#pivot = pivot;
    this.#owner = this.#keyOf(owner, link.sourceKey);
  }

  async attach(targets: unknown, values?: object): Promise<void> {
    const wanted = this.#wanted(targets, values);
    if (wanted.size === 0) return;
    const keys = [...wanted.values()].map(({ key }) => key);
    await this.#engine.transactions.run(async () => this.#write(wanted, await this.#read(keys)));
  }

  async detach(targets: unknown): Promise<void> {
    const keys = [...this.#wanted(targets).values()].map(({ key }) => key);
    await this.#engine.transactions.run(() => this.#delete(keys));
  }

  async sync(targets: unknown, values?: object): Promise<void> {
    const wanted = this.#wanted(targets, values);
    await this.#engine.transactions.run(async () => {
      const present = await this.#read();
      await this.#delete(present.filter((key) => !wanted.has(this.#identity(key))));
      await this.#write(wanted, present);
    });
  }

  /** The keys that are paired: all of them, or at least those among `only`. */
  async #read(only?: unknown[]): Promise<unknown[]> {
    const { table, targetColumn } = this.#pivot;
    const { target, targetKey } = this.#link;
    const fields = [{ value: readable({ column: targetColumn }, targetKey.spec, this.#engine) }];
    const where = this.#where(only && only.length <= PAIRS_AT_ONCE ? only : undefined);
    const select = { from: table, as: table, fields, where };
    const { rows } = await this.#engine.runner.run(select, target);
    return rows.map(([key]) => targetKey.decode(key));
  }

  /** `present` serves a pivot with no unique key. */
  async #write(wanted: ReadonlyMap<string, Pair>, present: unknown[]): Promise<void> {
    const paired = new Set(present.map((key) => this.#identity(key)));
    // In one order, so that two callers cannot each wait for a pair that the other holds.
    const sorted = [...wanted].sort(([a], [b]) => (a < b ? -1 : 1));
    const [kept, missing] = [true, false].map((isPaired) =>
      sorted.flatMap(([identity, pair]) => (paired.has(identity) === isPaired ? [pair] : [])),
    ) as [Pair[], Pair[]];
    await this.#checkEnds([...wanted.values()].map(({ key }) => key));
    const { definition } = this.#pivot;
    if (!definition) return insertPairs(this.#link, this.#pivot, this.#owner, missing);
    await updatePairs(definition, kept, (keys) => this.#where(keys));
    await createPairs(definition, this.#pivot, this.#owner, missing);
  }

  async #checkEnds(keys: unknown[]): Promise<void> {
    const { source, sourceKey, target, targetKey } = this.#link;
    const areOwn =
      (await areOfTenant(source, sourceKey, [this.#owner], this.#engine)) &&
      (await areOfTenant(target, targetKey, keys, this.#engine));
    if (!areOwn) throw brokenReference(this.#pivot.definition?.name ?? source.name);
  }

  async #delete(keys: unknown[]): Promise<void> {
    for (const some of chunks(keys)) await deletePairs(this.#link, this.#pivot, this.#where(some));
  }

  #where(keys: unknown[] | undefined): Expression | undefined {
    const target = { value: { column: this.#pivot.targetColumn }, attribute: this.#link.targetKey };
    const isChosen = keys && among(target, keys, false, this.#engine.dialect);
    return allOf([pairsOf(this.#link, this.#pivot, [this.#owner]), isChosen]);
  }

  #identity(key: unknown): string {
    return identityOf(this.#link.targetKey.encode(key));
  }

  /** From a key, a model, a list of them, or a Map of them to the values of their pairs. */
  #wanted(targets: unknown, shared?: object): Map<string, Pair> {
    const { name, source, target, targetKey } = this.#link;
    const hasOwnValues = targets instanceof Map;
    if ((hasOwnValues || shared) && !this.#pivot.definition) {
      throw new InvalidQuery(
        `To keep values on the pairs of ${source.name}.${name}, give it a model: pivot: () => Model.`,
      );
    }
    const common = shared && this.#withoutEnds(shared);
    const entries = hasOwnValues ? [...targets] : [targets].flat().map((each) => [each]);
    const pairs = entries.map(([each, own]): Pair => {
      const values = own ? this.#withoutEnds({ ...shared, ...own }) : common;
      if (!(each instanceof Stateful))
        return { key: targetKey.decode(targetKey.encode(each)), values };
      const given = definitionOf(each.constructor);
      if (given.table === target.table)
        return { key: this.#keyOf(each as AnyModel, targetKey), values };
      throw new InvalidValue(`${source.name}.${name} takes a ${target.name}, not a ${given.name}.`);
    });
    return new Map(pairs.map((pair) => [this.#identity(pair.key), pair]));
  }

  #withoutEnds(values: object): object {
    const { definition, sourceColumn, targetColumn, mark } = this.#pivot;
    const ends = [sourceColumn, targetColumn, mark?.attribute.name];
    const isValue = (name: string) => !ends.includes(definition?.attribute(name)?.name ?? name);
    return Object.fromEntries(Object.entries(values).filter(([name]) => isValue(name)));
  }

  #keyOf(model: AnyModel, key: Attribute): unknown {
    keyCells(model, definitionOf(model.constructor));
    const value = ownerValue(this.#link, model, key);
    if (value === null) throw new InvalidValue(`A pair needs ${key.property}, which is null.`);
    return value;
  }
}

function pairsOf(link: Link, pivot: Pivot, owners: readonly unknown[]): Expression | undefined {
  const { table, sourceColumn, targetColumn, definition, mark } = pivot;
  const attribute = definition?.attribute(sourceColumn) ?? link.sourceKey;
  return allOf([
    among({ value: { column: sourceColumn }, attribute }, owners, false, currentEngine().dialect),
    mark && equal({ column: mark.attribute.name }, new Bound(mark.value)),
    ofTenant(definition ?? tenantModelOf(table)),
    endOfTenant({ value: { column: sourceColumn }, attribute }, link.source, link.sourceKey),
    endOfTenant({ value: { column: targetColumn } }, link.target, link.targetKey),
  ]);
}

/** A pair belongs to the tenant that has its ends. */
function endOfTenant(
  end: Operand,
  model: Definition,
  attribute: Attribute,
): Expression | undefined {
  const where = ofTenant(model, 'pair_end');
  if (!where) return undefined;
  const key = { value: { table: 'pair_end', column: attribute.name }, attribute };
  const fields = [{ value: comparableKey(key, end, currentEngine().dialect) }];
  return fragment`${end.value} in ${{ from: model.table, as: 'pair_end', fields, where }}`;
}

async function deletePairs(link: Link, pivot: Pivot, where: Expression | undefined): Promise<void> {
  const statement = { deleteFrom: pivot.table, where };
  await currentEngine().runner.run(statement, pivot.definition ?? link.source);
}

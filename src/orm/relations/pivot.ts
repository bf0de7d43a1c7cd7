import type { Encoded } from '../columns/codecs.ts';
import { currentEngine } from '../connection/current.ts';
import { InvalidValue } from '../errors.ts';
import { identityOf } from '../model/attribute.ts';
import { storedKey } from '../model/changes.ts';
import { definitionOf } from '../model/definition.ts';
import { type AnyModel, Stateful } from '../model/state.ts';
import { among } from '../query/clauses/conditions.ts';
import { chunks } from '../sql/limits.ts';
import { readable } from '../sql/portable.ts';
import { allOf, Bound, type Expression, equal } from '../sql/statement.ts';
import type { Link, Pivot } from './link.ts';
import { pivotOwner, sourceValues } from './related.ts';

const PAIRS_AT_ONCE = 500;

export async function clearPivot(
  link: Link,
  pivot: Pivot,
  owners: readonly AnyModel[],
): Promise<void> {
  const { runner, dialect } = currentEngine();
  const where = among(pivotOwner(link, pivot), sourceValues(link, owners), false, dialect);
  await runner.run({ deleteFrom: pivot.table, where }, link.source);
}

/** The rows of a pivot table that belong to one model. */
export class PivotRows {
  readonly #engine = currentEngine();
  readonly #link: Link;
  readonly #pivot: Pivot;
  readonly #owner: Bound;

  constructor(link: Link, pivot: Pivot, owner: AnyModel) {
    this.#link = link;
    this.#pivot = pivot;
    this.#owner = new Bound(link.sourceKey.encode(storedKey(owner, link.source)));
  }

  async attach(targets: unknown): Promise<void> {
    const keys = this.#keysOf(targets);
    if (keys.length === 0) return;
    await this.#engine.transactions.run(async () => this.#insert(keys, await this.#read(keys)));
  }

  async detach(targets: unknown): Promise<void> {
    const keys = this.#keysOf(targets);
    await this.#engine.transactions.run(() => this.#delete(keys));
  }

  async sync(targets: unknown): Promise<void> {
    const keys = this.#keysOf(targets);
    const wanted = new Set(keys.map((key) => this.#identity(key)));
    await this.#engine.transactions.run(async () => {
      const present = await this.#read();
      await this.#delete(present.filter((key) => !wanted.has(this.#identity(key))));
      await this.#insert(keys, present);
    });
  }

  /** The keys that are paired: all of them, or at least those among `only`. */
  async #read(only?: unknown[]): Promise<unknown[]> {
    const { table, targetColumn } = this.#pivot;
    const { target, targetKey } = this.#link;
    const fields = [{ value: readable({ column: targetColumn }, targetKey.spec, this.#engine) }];
    const where = this.#where(only && only.length <= PAIRS_AT_ONCE ? only : undefined);
    const { rows } = await this.#engine.runner.run(
      { from: table, as: table, fields, where },
      target,
    );
    return rows.map(([key]) => targetKey.decode(key));
  }

  /** `present` serves a pivot with no unique key, and `skipDuplicates` a race. */
  async #insert(keys: unknown[], present: unknown[]): Promise<void> {
    const { table, sourceColumn, targetColumn } = this.#pivot;
    const missing = new Map<string, Encoded>();
    for (const key of keys) missing.set(this.#identity(key), this.#link.targetKey.encode(key));
    for (const key of present) missing.delete(this.#identity(key));
    // In one order, so that two callers cannot each wait for a pair that the other holds.
    const sorted = [...missing].sort(([a], [b]) => (a < b ? -1 : 1));
    for (const batch of chunks(sorted, PAIRS_AT_ONCE)) {
      const rows = batch.map(([, key]) => [this.#owner, new Bound(key)]);
      const insert = {
        into: table,
        columns: [sourceColumn, targetColumn],
        rows,
        skipDuplicates: true,
      };
      await this.#engine.runner.run(insert, this.#link.source);
    }
  }

  async #delete(keys: unknown[]): Promise<void> {
    for (const batch of chunks(keys)) {
      const statement = { deleteFrom: this.#pivot.table, where: this.#where(batch) };
      await this.#engine.runner.run(statement, this.#link.source);
    }
  }

  #where(keys: unknown[] | undefined): Expression | undefined {
    const { sourceColumn, targetColumn } = this.#pivot;
    const target = { value: { column: targetColumn }, attribute: this.#link.targetKey };
    const isChosen = keys && among(target, keys, false, this.#engine.dialect);
    return allOf([equal({ column: sourceColumn }, this.#owner), isChosen]);
  }

  #identity(key: unknown): string {
    return identityOf(this.#link.targetKey.encode(key));
  }

  /** From a key, a model, or a list of them. */
  #keysOf(targets: unknown): unknown[] {
    const { name, source, target, targetKey } = this.#link;
    return [targets].flat().map((each) => {
      if (!(each instanceof Stateful)) return targetKey.decode(targetKey.encode(each));
      const given = definitionOf(each.constructor);
      if (given.table === target.table) return storedKey(each as AnyModel, given);
      throw new InvalidValue(`${source.name}.${name} takes a ${target.name}, not a ${given.name}.`);
    });
  }
}

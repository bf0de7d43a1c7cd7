import type { Encoded } from '../columns/codecs.ts';
import type { Engine } from '../connection/engine.ts';
import { brokenReference, InvalidQuery } from '../errors.ts';
import { type Attribute, identityOf } from '../model/attribute.ts';
import type { Definition } from '../model/definition.ts';
import { among } from '../query/clauses/conditions.ts';
import { chunks } from '../sql/limits.ts';
import { readable } from '../sql/portable.ts';
import {
  allOf,
  Bound,
  type Conflict,
  fragment,
  type Insert,
  type Update,
} from '../sql/statement.ts';
import { type Reference, referencesToTenants } from './foreign-keys.ts';
import { ofTenant, tenantFor } from './tenant-rows.ts';

/** Refuses a write that would point at another tenant's row, just as if that row did not exist. */
export async function checkReferences(
  write: Insert | Update,
  model: Definition,
  engine: Engine,
): Promise<void> {
  for (const reference of referencesToTenants(model, engine)) {
    const cells =
      'into' in write ? inserted(write, reference) : await updated(write, reference, model, engine);
    const keys = cells.map((cell) => reference.sourceKey.decode(cell));
    if (!(await areOfTenant(reference.target, reference.targetKey, keys, engine)))
      throw brokenReference(model.name);
  }
}

/** Whether the present tenant has a row for each of these keys, in the trash or not. */
export async function areOfTenant(
  model: Definition,
  attribute: Attribute,
  given: readonly unknown[],
  { runner, dialect }: Engine,
): Promise<boolean> {
  if (tenantFor(model) === undefined) return true;
  const present = given.filter((key) => key !== null);
  const keys = new Map(present.map((key) => [identityOf(attribute.codec.encode(key)), key]));
  const key = { value: { column: attribute.name }, attribute };
  for (const some of chunks([...keys.values()])) {
    const where = allOf([ofTenant(model), among(key, some, false, dialect)]);
    const fields = [{ value: fragment`count(distinct ${key.value})` }];
    const select = { from: model.table, as: 'referenced', fields, where, latest: true };
    if (Number((await runner.run(select, model)).rows[0]?.[0]) < some.length) return false;
  }
  return true;
}

function inserted({ into, columns, rows, onConflict }: Insert, reference: Reference): Encoded[] {
  const { sourceKey, sourceMark, target, targetKey } = reference;
  if (onConflict) refuseHalf(onConflict, reference);
  const cell = (row: readonly Bound[], { name }: Attribute) =>
    row[columns.indexOf(name)]?.value ?? null;
  // A row may point at one that the same statement writes. But where an upsert finds rows by
  // another column, the key that it proposes may never be stored.
  const writesKeys =
    into === target.table && (onConflict?.columns.includes(targetKey.name) ?? true);
  const siblings = new Set(writesKeys ? rows.map((row) => identityOf(cell(row, targetKey))) : []);
  return rows
    .filter((row) => !sourceMark || cell(row, sourceMark.attribute) === sourceMark.value)
    .map((row) => cell(row, sourceKey))
    .filter((key) => !siblings.has(identityOf(key)));
}

/** The row that an upsert finds has its own other half, which the statement does not show. */
function refuseHalf({ columns, set }: Conflict, { sourceKey, sourceMark }: Reference): void {
  if (!sourceMark) return;
  const halves = [sourceMark.attribute, sourceKey];
  const free = halves.filter(({ name }) => !columns.includes(name));
  const changed = free.filter(({ name }) => set.some(([column]) => column === name));
  if (changed.length === 0 || changed.length === free.length) return;
  const names = halves.map(({ property }) => property).join(' and ');
  throw new InvalidQuery(
    `${names} point at a tenant's row, so upsert() must update both or neither.`,
  );
}

async function updated(
  { update, set, where }: Update,
  { sourceKey, sourceMark }: Reference,
  model: Definition,
  engine: Engine,
): Promise<Encoded[]> {
  const written = new Map(set);
  if (!written.has(sourceKey.name) && !written.has(sourceMark?.attribute.name ?? '')) return [];
  const cellsOf = async ({ name, property, spec }: Attribute): Promise<Encoded[]> => {
    const value = written.get(name);
    if (value instanceof Bound) return [value.value];
    if (value)
      throw new InvalidQuery(
        `${property} points at a tenant's row, so it cannot be counted up or down.`,
      );
    // Half of a polymorphic reference is written, and the rows have the other half.
    const fields = [{ value: readable({ column: name }, spec, engine) }];
    const as = update.slice(update.lastIndexOf('.') + 1);
    const { rows } = await engine.runner.run(
      { from: update, as, fields, where, distinct: true },
      model,
    );
    return rows.map(([cell]) => cell as Encoded);
  };
  const isOtherType =
    sourceMark && !(await cellsOf(sourceMark.attribute)).includes(sourceMark.value);
  return isOtherType ? [] : cellsOf(sourceKey);
}

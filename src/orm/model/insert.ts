import { isDeepStrictEqual } from 'node:util';
import type { Encoded } from '../columns/codecs.ts';
import type { Engine } from '../connection/engine.ts';
import { bytesOf, MAX_INSERTED_BYTES, rowsAtOnce } from '../sql/limits.ts';
import { readable } from '../sql/portable.ts';
import { Bound } from '../sql/statement.ts';
import type { Attribute } from './attribute.ts';
import { type Changes, encodeAll, markStored } from './changes.ts';
import type { Definition } from './definition.ts';
import { type FilledColumns, filledColumns, respell } from './filled-columns.ts';
import { readBack } from './read-back.ts';
import { type AnyModel, currentValue, stateOf } from './state.ts';

interface NewRow {
  readonly model: AnyModel;
  readonly values: Changes;
  /** The timestamps that the model did not bring. */
  readonly stamped: readonly Attribute[];
  /** The columns that are left to the database. */
  readonly omitted: readonly Attribute[];
}

/** Rows for one statement. They omit the same columns. */
type Batch = [NewRow, ...NewRow[]];

/** Inserts models of one class, in order and in few statements. */
export async function insert(
  models: readonly AnyModel[],
  definition: Definition,
  engine: Engine,
): Promise<void> {
  const filled = await filledColumns(definition, engine);
  const now = new Date();
  const rows = models.map((model) => newRow(model, definition, filled, now));
  for (const batch of batches(rows, definition, engine)) {
    const [{ omitted }] = batch;
    const returned = await insertBatch(batch, definition, engine);
    const unknown = new Set([...omitted, ...filled.volatile, ...filled.rounded]);
    const toRead = [...unknown].filter((each) => !returned.includes(each));
    const inserted = batch.map(({ model }) => model);
    if (definition.keys.length > 0) await readBack(inserted, toRead, definition, engine);
  }
}

/** Gives the columns that the statement itself brought back. */
async function insertBatch(
  batch: Batch,
  definition: Definition,
  engine: Engine,
): Promise<readonly Attribute[]> {
  const [{ omitted }] = batch;
  const columns = definition.attributes.filter((each) => !omitted.includes(each));
  const returned = toReturn(omitted, definition, engine);
  const returning = returned.map(({ name, spec }) => ({
    value: readable({ column: name }, spec, engine),
    as: name,
  }));
  const statement = {
    into: definition.table,
    columns: columns.map(({ name }) => name),
    rows: batch.map(({ values }) => columns.map((each) => new Bound(values.get(each) ?? null))),
    returning: engine.hasReturning && returning.length > 0 ? returning : undefined,
  };
  const { rows, insertId } = await engine.runner.run(statement, definition);
  const cells = (statement.returning ? rows : [[insertId]]) as Encoded[][];
  // Keys count up row by row, but SQLite does not promise to return them in that order.
  if (returned.length > 0) cells.sort(([a], [b]) => Number(BigInt(`${a}`) - BigInt(`${b}`)));
  batch.forEach(({ model, values, stamped }, index) => {
    for (const [place, each] of returned.entries()) values.set(each, cells[index]?.[place] ?? null);
    markStored(model, values, [...returned, ...stamped], engine);
  });
  return returned;
}

/** The key, by which the rest can be read. With no key, this is the only chance for the rest. */
function toReturn(
  omitted: readonly Attribute[],
  { keys }: Definition,
  { hasReturning }: Engine,
): readonly Attribute[] {
  if (!hasReturning) return omitted.filter(({ spec }) => spec.autoIncrement);
  return omitted.filter(({ spec }) => spec.primary || keys.length === 0);
}

function newRow(model: AnyModel, definition: Definition, filled: FilledColumns, now: Date): NewRow {
  const { attributes, createdAt, updatedAt } = definition;
  const stamped = [createdAt, updatedAt].filter(
    (stamp): stamp is Attribute => stamp !== undefined && !model[stamp.property],
  );
  const others = attributes.filter((each) => !stamped.includes(each));
  const omitted = others.filter(
    (each) =>
      filled.generated.includes(each) || (filled.defaulted.includes(each) && lacks(model, each)),
  );
  const values = encodeAll(
    model,
    others.filter((each) => !omitted.includes(each)),
  );
  for (const stamp of stamped) values.set(stamp, now);
  respell(values, filled);
  return { model, values, stamped, omitted };
}

/** Null is a value only where it was given, and the column takes it. */
function lacks(model: AnyModel, attribute: Attribute): boolean {
  const value = currentValue(model, attribute);
  if (value !== null) return value === undefined;
  return !attribute.spec.nullable || stateOf(model).unset.includes(attribute);
}

function* batches(rows: NewRow[], definition: Definition, engine: Engine): Generator<Batch> {
  let batch: Batch | undefined;
  let bytes = 0;
  for (const row of rows) {
    const hasRoom =
      batch && bytes < MAX_INSERTED_BYTES && batch.length < capacity(row, definition, engine);
    if (batch && hasRoom && isDeepStrictEqual(batch[0].omitted, row.omitted)) {
      batch.push(row);
    } else {
      if (batch) yield batch;
      [batch, bytes] = [[row], 0];
    }
    bytes += bytesOf(row.values.values());
  }
  if (batch) yield batch;
}

/** Only a counted key tells which of several returned rows is whose. */
function capacity({ values, omitted }: NewRow, definition: Definition, engine: Engine): number {
  const returned = toReturn(omitted, definition, engine);
  const canPair = returned.every(({ spec }) => spec.autoIncrement && engine.hasReturning);
  if (!canPair || values.size === 0) return 1;
  return rowsAtOnce(values.size, engine.dialect);
}

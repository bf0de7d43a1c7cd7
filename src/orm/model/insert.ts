import type { Engine } from '../connection/engine.ts';
import { MAX_PARAMETERS } from '../sql/limits.ts';
import { Bound } from '../sql/statement.ts';
import type { Attribute } from './attribute.ts';
import { type Changes, encodeAll, markStored } from './changes.ts';
import type { Definition } from './definition.ts';
import type { AnyModel } from './state.ts';

interface NewRow {
  readonly model: AnyModel;
  readonly values: Changes;
  /** The timestamps that the model did not bring. */
  readonly stamped: readonly Attribute[];
}

const MAX_ROWS = 500;
/** Well under MySQL's packet limit, which is 4 MB on old servers. */
const MAX_CHARACTERS = 1_000_000;

export function needsKey(model: AnyModel, { key }: Definition): boolean {
  return key.spec.autoIncrement === true && (model[key.property] ?? undefined) === undefined;
}

/** Inserts models of one class, which all have a key or all need one, in few statements. */
export async function insert(
  models: readonly AnyModel[],
  definition: Definition,
  engine: Engine,
): Promise<void> {
  const { key, attributes } = definition;
  const generatesKey = models.some((model) => needsKey(model, definition));
  const columns = generatesKey ? attributes.filter((each) => each !== key) : attributes;
  const now = new Date();
  const rows = models.map((model) => newRow(model, definition, columns, now));
  const oneByOne = columns.length === 0 || (generatesKey && !engine.hasReturning);
  const size = oneByOne
    ? 1
    : Math.min(MAX_ROWS, Math.floor(MAX_PARAMETERS[engine.dialect] / columns.length));

  for (const batch of batches(rows, size)) {
    const statement = {
      into: definition.table,
      columns: columns.map(({ name }) => name),
      rows: batch.map(({ values }) => columns.map((each) => new Bound(values.get(each) ?? null))),
      returning: generatesKey && engine.hasReturning ? key.name : undefined,
    };
    const result = await engine.runner.run(statement, definition);
    // Keys count up row by row, but SQLite does not promise to return them in that order.
    const keys = statement.returning
      ? result.rows.map(([id]) => Number(id))
      : [Number(result.insertId)];
    keys.sort((a, b) => a - b);
    batch.forEach(({ model, values, stamped }, index) => {
      if (generatesKey) values.set(key, keys[index] ?? null);
      markStored(model, values, generatesKey ? [key, ...stamped] : stamped, engine);
    });
  }
}

function newRow(
  model: AnyModel,
  definition: Definition,
  columns: readonly Attribute[],
  now: Date,
): NewRow {
  const stamped = [definition.createdAt, definition.updatedAt].filter(
    (stamp): stamp is Attribute => stamp !== undefined && !model[stamp.property],
  );
  const values = encodeAll(
    model,
    columns.filter((each) => !stamped.includes(each)),
  );
  for (const stamp of stamped) values.set(stamp, now);
  return { model, values, stamped };
}

function* batches(rows: readonly NewRow[], size: number): Generator<NewRow[]> {
  let batch: NewRow[] = [];
  let characters = 0;
  for (const row of rows) {
    batch.push(row);
    for (const value of row.values.values())
      characters += typeof value === 'string' ? value.length : 8;
    if (batch.length < size && characters < MAX_CHARACTERS) continue;
    yield batch;
    [batch, characters] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

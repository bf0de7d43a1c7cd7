import { messageOf } from '../../../support/errors/neuron-error.ts';
import { currentEngine } from '../../connection/current.ts';
import type { Engine } from '../../connection/engine.ts';
import { InvalidQuery, InvalidValue, quoted, UniqueViolation } from '../../errors.ts';
import type { Attribute } from '../../model/attribute.ts';
import type { Changes } from '../../model/changes.ts';
import type { Definition } from '../../model/definition.ts';
import { filledColumns, respell } from '../../model/filled-columns.ts';
import { bytesOf, MAX_INSERTED_BYTES, rowsAtOnce } from '../../sql/limits.ts';
import { orZero, proposed } from '../../sql/portable.ts';
import { Bound, type Conflict, type Expression, fragment, OTHER_ROW } from '../../sql/statement.ts';
import { tenantFor } from '../../tenants/tenant-rows.ts';
import { checkList, checkOptions, columnOf, isRecord } from '../checks.ts';
import { isSlice, type QueryState } from '../query-state.ts';
import { conditionOfIndex, entryIn, type UniqueIndex, uniqueIndexOf } from './unique-index.ts';
import { encodeGiven, writable } from './write.ts';

export interface UpsertOptions<Name extends string = string> {
  /** The columns of the unique index that tells whether a row exists. By default the primary key. */
  readonly uniqueBy?: Name | readonly Name[];
  /** The columns that a row which exists takes. By default all that were given. */
  readonly update?: readonly Name[];
}

/** Rows for one statement: they were given the same columns. */
interface Batch {
  readonly given: readonly Attribute[];
  readonly rows: Changes[];
  bytes: number;
}

export async function upsertRows(
  state: QueryState,
  input: unknown,
  options: UpsertOptions,
): Promise<void> {
  const { definition, bounds, filters, joins, source } = state;
  if (bounds.length + filters.length + joins.length > 0 || source || isSlice(state)) {
    throw new InvalidQuery('upsert() cannot keep to a filter. Use updateOrCreate() for that.');
  }
  checkOptions('upsert', options, ['uniqueBy', 'update']);
  const engine = currentEngine();
  const unique = uniqueIndexOf(definition, options.uniqueBy);
  const chosen = options.update && checkList('The option update', options.update);
  const updatable = chosen?.map((name) => writable(definition, name));
  const list = isRecord(input) ? [input] : checkList('upsert', input as Iterable<unknown>);
  const batches = await batchesOf(list, definition, unique, engine);
  if (batches.length === 0) return;
  await engine.transactions.run(async () => {
    for (const { given, rows } of batches) {
      const changing = given.filter((each) => updatable?.includes(each) ?? !each.spec.primary);
      await send(rows, conflictOf(definition, unique, changing, engine), definition, engine);
    }
  });
}

async function batchesOf(
  list: readonly unknown[],
  definition: Definition,
  unique: UniqueIndex,
  engine: Engine,
): Promise<Batch[]> {
  const filled = await filledColumns(definition, engine);
  const { defaulted, generated } = filled;
  const now = new Date();
  // Of two rows with one identity the later wins. PostgreSQL would refuse them.
  const distinct = new Map<string | Changes, { given: Attribute[]; row: Changes }>();
  for (const values of list) {
    const row = await givenValues(values, definition, generated);
    const given = definition.attributes.filter((each) => row.has(each));
    for (const each of definition.attributes) {
      if (row.has(each) || generated.includes(each)) continue;
      const isStamp = each === definition.createdAt || each === definition.updatedAt;
      const tenant = each === definition.tenant ? tenantFor(definition) : undefined;
      const value = isStamp ? now : (tenant ?? each.defaultValue() ?? null);
      if (value !== null || !defaulted.includes(each))
        row.set(each, await encodeGiven(each, value, {}));
    }
    respell(row, filled);
    distinct.set(entryIn(unique, row) ?? row, { given, row });
  }

  const batches: Batch[] = [];
  const open = new Map<string, Batch>();
  for (const { given, row } of distinct.values()) {
    const shape = [...given, ...row.keys()].map(({ property }) => property).join();
    let batch = open.get(shape);
    const most = rowsAtOnce(row.size + 1, engine.dialect);
    if (!batch || batch.rows.length >= most || batch.bytes >= MAX_INSERTED_BYTES) {
      batch = { given, rows: [], bytes: 0 };
      open.set(shape, batch);
      batches.push(batch);
    }
    batch.rows.push(row);
    batch.bytes += bytesOf(row.values());
  }
  return batches;
}

async function givenValues(
  values: unknown,
  definition: Definition,
  generated: readonly Attribute[],
): Promise<Changes> {
  if (!isRecord(values)) {
    throw new InvalidValue(
      `${definition.name} takes its values from an object, not from ${quoted(values)}.`,
    );
  }
  const row: Changes = new Map();
  for (const [name, value] of Object.entries(values)) {
    const attribute = columnOf(definition, name);
    if (value === undefined) continue;
    if (generated.includes(attribute)) throw attribute.invalid('is generated, and cannot be set.');
    row.set(attribute, await encodeGiven(attribute, value, values));
  }
  return row;
}

function conflictOf(
  { table, updatedAt, version }: Definition,
  index: UniqueIndex,
  given: readonly Attribute[],
  { dialect }: Engine,
): Conflict {
  const unique = index.columns;
  const changing = new Set(given.filter((each) => !unique.includes(each)));
  if (updatedAt && changing.size > 0) changing.add(updatedAt);
  // With nothing to change, the row is still visited, so that it counts as found.
  const set = new Map<string, Expression>(
    [...(changing.size > 0 ? changing : unique)].map(({ name }) => [name, proposed(name, dialect)]),
  );
  if (version && changing.size > 0) {
    const stored = { table: table.slice(table.lastIndexOf('.') + 1), column: version.name };
    set.set(version.name, fragment`${orZero(stored)} + 1`);
  }
  return {
    columns: unique.map(({ name }) => name),
    among: conditionOfIndex(index, dialect),
    set: [...set],
  };
}

async function send(
  rows: readonly Changes[],
  onConflict: Conflict,
  definition: Definition,
  engine: Engine,
): Promise<void> {
  const columns = [...(rows[0]?.keys() ?? [])];
  const statement = {
    into: definition.table,
    columns: columns.map(({ name }) => name),
    rows: rows.map((row) => columns.map((each) => new Bound(row.get(each) ?? null))),
    onConflict,
  };
  const names = onConflict.columns.map((name) => columnOf(definition, name).property);
  try {
    const { affected = 0 } = await engine.runner.run(statement, definition);
    if (engine.dialect === 'mysql' || affected === rows.length) return;
  } catch (error) {
    if (!messageOf((error as Error).cause ?? error).includes(OTHER_ROW)) throw error;
    throw new UniqueViolation(definition.name, [], { cause: error });
  }
  throw new UniqueViolation(definition.name, names);
}

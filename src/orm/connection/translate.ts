import { ServiceUnavailable } from '../../support/errors/http-error.ts';
import { messageOf, NeuronError } from '../../support/errors/neuron-error.ts';
import { phrased } from '../../support/wording.ts';
import { brokenReference, InvalidQuery, InvalidValue, UniqueViolation } from '../errors.ts';
import type { Definition } from '../model/definition.ts';
import { Bound, type Statement } from '../sql/statement.ts';
import { runOnce } from './driver.ts';
import type { Engine } from './engine.ts';
import {
  isCancelled,
  isReferenceViolation,
  isRefusedValue,
  isUnavailable,
  isUngroupedColumn,
  isUniqueViolation,
  isUnknownTable,
} from './failures.ts';

/** Throws the framework's error for a driver's, the same on every database. */
export async function translate(
  cause: unknown,
  engine: Engine,
  model: Definition,
  statement?: Statement,
): Promise<never> {
  if (isUniqueViolation(cause)) {
    const names = await duplicatedColumns(cause, engine, model.table);
    const properties = names.map((name) => model.attribute(name)?.property ?? name);
    throw new UniqueViolation(model.name, properties, {
      cause,
      values: writtenBy(statement, model),
    });
  }
  if (isReferenceViolation(cause)) throw brokenReference(model.name, cause);
  if (isRefusedValue(cause)) {
    const message = `The database refused a value for ${model.name}: it is missing, malformed or too large for its column.`;
    const error = new InvalidValue(message, undefined, { cause });
    throw phrased(error, 'errors.refused_value', { model: model.name });
  }
  if (isUngroupedColumn(cause)) {
    const message =
      'A query with groups, aggregates or distinct rows can select and sort only by those.';
    throw new InvalidQuery(message, { cause });
  }
  if (isUnknownTable(cause)) {
    const message = `A query on ${model.name} failed: ${messageOf(cause)}. If the table is new, run "neuron db:migration:generate" and "neuron db:migrate".`;
    throw new NeuronError('E_MISSING_TABLE', message, { cause });
  }
  throw unavailableOr(cause);
}

/** For a plugin's own SQL: the framework's error for an outage or a missing table, else `cause`. */
export function explainDatabaseError(cause: unknown): unknown {
  if (!isUnknownTable(cause)) return unavailableOr(cause);
  const message = `${messageOf(cause)}. Run "neuron db:migrate".`;
  return new NeuronError('E_MISSING_TABLE', message, { cause });
}

/** The columns to which a statement gives one known value, in however many rows. */
function writtenBy(statement: Statement | undefined, model: Definition): Map<string, unknown> {
  let cells: (readonly [column: string, values: readonly unknown[]])[] = [];
  if (statement && 'set' in statement)
    cells = statement.set.map(([name, value]) => [name, [value]]);
  if (statement && 'into' in statement) {
    cells = statement.columns.map((name, index) => [name, statement.rows.map((row) => row[index])]);
  }
  const written = new Map<string, unknown>();
  for (const [name, bound] of cells) {
    const attribute = model.attribute(name);
    const [value, ...others] = new Set(
      bound.map((each) => (each instanceof Bound ? each.value : undefined)),
    );
    if (!attribute || value === undefined || others.length > 0) continue;
    written.set(attribute.property, attribute.decode(value));
  }
  return written;
}

export function unavailableOr(cause: unknown): unknown {
  if (isCancelled(cause)) {
    const message = `The database cancelled a statement: ${messageOf(cause)}. See database.statement_timeout.`;
    return new ServiceUnavailable(message, { code: 'E_STATEMENT_TIMEOUT', cause });
  }
  if (!isUnavailable(cause)) return cause;
  const message = `The database is unavailable: ${messageOf(cause)}`;
  return new ServiceUnavailable(message, { code: 'E_DATABASE_UNAVAILABLE', cause });
}

// A partial index ends in a column of the framework's, which holds its condition.
const MYSQL_INDEX_COLUMNS = `select column_name from information_schema.statistics
  where table_schema = database() and table_name = ? and index_name = ?
    and column_name not like 'neuron_where_%' order by seq_in_index`;

async function duplicatedColumns(error: unknown, engine: Engine, table: string): Promise<string[]> {
  const message = messageOf(error);
  if (engine.dialect === 'sqlite') {
    const list = message.slice(message.indexOf(': ') + 2);
    return list.split(', ').map((name) => name.slice(name.indexOf('.') + 1));
  }
  if (engine.dialect === 'postgres') {
    const list = /\((.*?)\)=\(/.exec((error as { detail?: string }).detail ?? '')?.[1];
    return list?.split(', ').map((name) => name.replace(/^"|"$/g, '')) ?? [];
  }
  // MySQL names only the index, as `users.name` or `name`.
  const index = /([^'.]*)'$/.exec(message)?.[1] ?? '';
  const { rows } = await runOnce(engine.source(), MYSQL_INDEX_COLUMNS, [table, index], 'arrays');
  return rows.map(([name]) => String(name));
}

import { isDeepStrictEqual } from 'node:util';
import {
  type AliasedRawBuilder,
  type Compilable,
  expressionBuilder,
  type RawBuilder,
  type SelectQueryBuilder,
  sql,
} from 'kysely';
import type { DialectName } from '../columns/column.ts';
import type { UntypedKysely } from '../connection/driver.ts';
import {
  type Bound,
  type Conflict,
  type Expression,
  type Field,
  type Insert,
  type Order,
  OTHER_ROW,
  type Select,
  type Statement,
} from './statement.ts';

type Tables = Record<string, Record<string, unknown>>;
type InsertBuilder = ReturnType<UntypedKysely['insertInto']>;
type SelectBuilder = SelectQueryBuilder<Tables, string, unknown>;

export interface Target {
  readonly kysely: UntypedKysely;
  readonly dialect: DialectName;
  readonly isBorrowed: boolean;
  /** The fields that `hasLayout` stands for. */
  layoutFields(table: string): readonly Field[];
}

const eb = expressionBuilder<Tables, string>();

/** The Kysely query for a shape. Its parameters are the slots. */
export function toKysely(statement: Statement, target: Target): Compilable {
  if ('from' in statement) return select(statement, target);
  if ('into' in statement) return insert(statement, target);
  const where = statement.where && expression(statement.where, target);
  if ('deleteFrom' in statement) {
    const query = target.kysely.deleteFrom(statement.deleteFrom);
    return where ? query.where(where) : query;
  }
  const set = statement.set.map(([name, value]) => [name, expression(value, target)]);
  const query = target.kysely.updateTable(statement.update).set(Object.fromEntries(set));
  return where ? query.where(where) : query;
}

function expression(node: Expression, target: Target): RawBuilder<boolean> {
  const each = (nodes: readonly Expression[]) => nodes.map((one) => expression(one, target));
  if ('slot' in node) return sql`${sql.val(node)}`;
  if ('column' in node)
    return sql`${node.table ? sql.id(node.table, node.column) : sql.id(node.column)}`;
  if ('sql' in node) return sql(node.sql as TemplateStringsArray, ...each(node.with));
  if ('list' in node) return sql`(${sql.join(each(node.list))})`;
  if ('and' in node) return sql`${eb.and(each(node.and))}`;
  if ('or' in node) return sql`${eb.or(each(node.or))}`;
  if ('from' in node) return sql`${select(node, target)}`;
  return sql`${eb(expression(node.left, target), node.is, expression(node.right, target))}`;
}

/** Kysely's types want a name for every field, but a raw one may have none. */
function field({ value, as }: Field, target: Target): AliasedRawBuilder<unknown, string> {
  const written = expression(value, target);
  return as ? written.as(as) : (written as never);
}

function select(node: Select, target: Target): SelectBuilder {
  const write = (one: Expression) => expression(one, target);
  const source = (from: string | Select, as: string) => {
    if (from === as) return as;
    return (typeof from === 'string' ? sql.table(from) : select(from, target)).as(as) as never;
  };
  const fields = node.hasLayout ? [...target.layoutFields(node.as), ...node.fields] : node.fields;
  let query = target.kysely
    .selectFrom(source(node.from, node.as))
    .select(fields.map((each) => field(each, target))) as SelectBuilder;

  for (const { kind, table, as, on } of node.joins ?? []) {
    const other = source(table, as);
    query = (
      on && kind !== 'crossJoin'
        ? query[kind as 'innerJoin'](other, (join) => join.on(write(on)))
        : query.crossJoin(other)
    ) as SelectBuilder;
  }
  if (node.distinct) {
    const by = hiddenByCasts(node.orders ?? [], fields, target);
    query = by
      ? query.distinctOn([...by, ...fields.map(({ value }) => value)].map(write))
      : query.distinct();
  }
  if (node.where) query = query.where(write(node.where));
  for (const group of node.groups ?? []) query = query.groupBy(write(group));
  if (node.having) query = query.having(write(node.having));
  for (const { by, direction } of node.orders ?? []) {
    query = direction ? query.orderBy(write(by), direction) : query.orderBy(write(by));
  }
  if (node.limit) query = query.limit(rowCount(node.limit, target));
  if (node.offset) query = query.offset(rowCount(node.offset, target));
  // A transaction on SQLite holds the whole database already.
  if (node.lock && target.dialect !== 'sqlite') {
    // PostgreSQL cannot lock the outer side of a join, and MariaDB cannot name a table.
    query = target.dialect === 'postgres' ? query.forUpdate(node.as) : query.forUpdate();
    return node.lock === 'skip' ? query.skipLocked() : query;
  }
  const locks = node.latest && target.dialect === 'mysql';
  return locks ? query.modifyEnd(sql`lock in share mode`) : query;
}

/**
 * PostgreSQL sorts distinct rows only by what they select, and a column that is read through a cast
 * does not count. Gives the sort keys if they are all selected, but some only in that way.
 */
function hiddenByCasts(
  orders: readonly Order[],
  fields: readonly Field[],
  { dialect }: Target,
): Expression[] | undefined {
  if (dialect !== 'postgres') return undefined;
  const keys = orders.map(({ by }) => by);
  const isSelected = (key: Expression) =>
    fields.some(
      ({ value, as }) => isDeepStrictEqual(value, key) || isDeepStrictEqual({ column: as }, key),
    );
  const isCast = (key: Expression) =>
    fields.some(({ value }) => 'sql' in value && isDeepStrictEqual(value.with, [key]));
  const hidden = keys.filter((key) => !isSelected(key));
  return hidden.length > 0 && hidden.every(isCast) ? keys : undefined;
}

/** Given a bare `limit ?`, SQLite plans the statement afresh each time that it runs. */
function rowCount(count: Bound, { dialect, isBorrowed }: Target): RawBuilder<number> {
  // mysql2 before 3.24 binds a number as a double, which MySQL refuses here. Both take text.
  if (dialect === 'mysql' && !isBorrowed) return sql`${sql.val({ ...count, asText: true })}`;
  return dialect === 'sqlite' ? sql`cast(${sql.val(count)} as integer)` : sql`${sql.val(count)}`;
}

function insert(node: Insert, target: Target): Compilable {
  const { kysely, dialect } = target;
  const { columns, returning, skipDuplicates } = node;
  const [first] = columns;
  const rows = node.rows.map((row) =>
    Object.fromEntries(columns.map((name, index) => [name, row[index]])),
  );
  let query = kysely.insertInto(node.into);
  if (first !== undefined) query = query.values(rows);
  else query = dialect === 'mysql' ? query.expression(sql`() values ()`) : query.defaultValues();

  if (skipDuplicates && first !== undefined) {
    // MySQL's `insert ignore` would pass over a missing foreign row too.
    query =
      dialect === 'mysql'
        ? query.onDuplicateKeyUpdate({ [first]: sql.id(first) })
        : query.onConflict((conflict) => conflict.doNothing());
  }
  if (node.onConflict) query = upsert(query, node.onConflict, target);
  return returning ? query.returning(returning.map((each) => field(each, target))) : query;
}

function upsert(query: InsertBuilder, conflict: Conflict, target: Target): InsertBuilder {
  const [among, where] = [conflict.among, conflict.where].map(
    (each) => each && expression(each, target),
  );
  const set = conflict.set.map(([name, value]) => [name, expression(value, target)] as const);
  if (target.dialect !== 'mysql') {
    return query.onConflict((clash) => {
      const index = clash.columns(conflict.columns);
      const update = (among ? index.where(among) : index).doUpdateSet(Object.fromEntries(set));
      return where ? update.where(where) : update;
    });
  }
  // MySQL updates the row that clashes on any unique index, whichever was meant.
  const same = conflict.columns.map(
    (name) => sql<boolean>`${sql.id(name)} = values(${sql.id(name)})`,
  );
  const isMeant = eb.and([...same, among, where].filter((each) => each !== undefined));
  const guarded = set.map(([name, value], place) => [
    name,
    place > 0 ? value : sql`if(if(${isMeant}, 1, ${sql.raw(OTHER_ROW)}), ${value}, null)`,
  ]);
  return query.onDuplicateKeyUpdate(Object.fromEntries(guarded));
}

import { rawSqlFor } from '../../../columns/column.ts';
import { hasUsualKeyName } from '../../../schema/names.ts';
import { defaultAfter } from '../alteration.ts';
import { type Clause, clauseOf, type Entry, parseDefinition } from '../definition.ts';
import type { Alteration, Dialect, Disturbance, Session, StoredTable } from '../dialect.ts';
import { SqlWriter } from '../sql-writer.ts';
import { tokenize, unquote } from '../tokens.ts';
import { entrySql, rebuild } from './rebuild.ts';
import { isKeyClause, keyNameOf, normalizeSqliteType, readSqliteTable } from './tables.ts';

const write = new SqlWriter('sqlite');

export function sqliteDialect(session: Session): Dialect {
  const dropClause = (table: string, isMeant: (clause: Clause) => boolean) =>
    rebuild(session, table, (entries) =>
      entries.map((entry) => ({
        ...entry,
        clauses: entry.clauses.filter((each) => !isMeant(each)),
      })),
    );
  const covers = (clause: Clause, columns: readonly string[]) =>
    clause.columns.join() === columns.join().toLowerCase();
  return {
    readTable: (name) => readSqliteTable(session, name),
    normalizeType: async (type) => normalizeSqliteType(type),
    changeColumns(table, alterations) {
      const edit = (entry: Entry): Entry => {
        const alteration = alterations.find(({ to }) => to.name === entry.column);
        return alteration ? restate(entry, alteration) : entry;
      };
      const conversions = new Map(alterations.map((each) => [each.to.name, conversion(each)]));
      return rebuild(session, table.name, (entries) => entries.map(edit), conversions);
    },
    dropIndex: (table, { name, columns, isConstraint }) =>
      isConstraint
        ? dropClause(table.name, (clause) => clause.kind === 'unique' && covers(clause, columns))
        : session.run(`drop index ${write.name(name)}`),
    async renameIndex(_table, from, to) {
      const [index] = await session.query<{ sql: string }>(
        'select sql from sqlite_schema where name = ?',
        [from],
      );
      const tokens = tokenize(index?.sql ?? '', 'sqlite');
      const place = tokens.findIndex((token) => unquote(token) === from);
      await session.run(`drop index ${write.name(from)}`);
      await session.run(tokens.with(place, write.name(to.name)).join(''));
    },
    addForeignKey: (table, key) =>
      rebuild(session, table, (entries) => [
        ...entries,
        { clauses: [clause(write.foreignKey(key))] },
      ]),
    dropForeignKey: (table, { name, column }) =>
      dropClause(
        table,
        (each) =>
          isKeyClause(each) &&
          covers(each, [column]) &&
          keyNameOf(table, column, each.name) === name,
      ),
    // SQLite makes no use of a key's name.
    renameForeignKey: async () => {},
    dropConstraint: (table, { sql }) => dropClause(table, (each) => each.sql === sql),
    restoration: (table, lost) => ({
      definitions: needsRebuild(table, lost) ? definitionsOf(table, lost) : undefined,
      statements: lost.indexes.flatMap(({ sql }) => sql || []),
    }),
  };
}

function clause(sql: string): Clause {
  return { kind: 'written', sql, name: '', columns: [] };
}

/** Replaces the type, `not null` and a constant default. All else stays. */
function restate(entry: Entry, { from, to }: Alteration): Entry {
  const type = write.type(to);
  const formula = rawSqlFor(to.generatedAs, 'sqlite');
  const kept = entry.clauses
    .filter(({ kind }) => !['type', 'not', 'null', 'default'].includes(kind))
    .map((each) =>
      formula && each === clauseOf(entry, 'generated', 'as')
        ? { ...each, sql: each.sql.replace(/\(.*\)/s, () => `(${formula})`) }
        : each,
    );
  const restated = [
    (type === from.type && clauseOf(entry, 'type')?.sql) || type,
    to.nullable ? '' : (clauseOf(entry, 'not')?.sql ?? (from.nullable ? 'not null' : '')),
    defaultAfter({ from, to }, write) ?? '',
  ];
  return { ...entry, clauses: [...restated.map(clause), ...kept] };
}

function needsRebuild({ name }: StoredTable, lost: Disturbance): boolean {
  return (
    lost.constraints.length > 0 ||
    lost.columns.some(({ isHandMade }) => isHandMade) ||
    lost.indexes.some(({ isConstraint }) => isConstraint) ||
    lost.foreignKeys.some((key) => !hasUsualKeyName(name, key))
  );
}

/** The table as it was, but for a column that has come back with no values. */
function definitionsOf({ sql = '' }: StoredTable, { columns }: Disturbance): string[] {
  return parseDefinition(sql, 'sqlite').entries.map((entry) => {
    const takesNull = columns.some(({ name, nullable }) => nullable && name === entry.column);
    const clauses = entry.clauses.filter(({ kind }) => !takesNull || kind !== 'not');
    return entrySql({ ...entry, clauses });
  });
}

/** Decimals and instants are compared as text here, so each must take the spelling of its new type. */
function conversion({ from, to }: Alteration): string {
  const column = write.name(to.name);
  if (from.type === write.type(to)) return column;
  if (to.kind === 'datetime') return `strftime('%Y-%m-%dT%H:%M:%fZ', ${column})`;
  if (to.kind === 'date') return `date(${column})`;
  if (to.kind === 'uuid') return `lower(${column})`;
  if (to.kind !== 'decimal') return column;
  const { scale = 0 } = to;
  const digits = `iif(typeof(${column}) = 'real', printf('%.${scale}f', ${column}), ${column})`;
  const point = `instr(${digits} || '.', '.')`;
  if (scale === 0) return `substr(${digits}, 1, ${point} - 1)`;
  const padded = `${digits} || iif(instr(${digits}, '.'), '', '.') || '${'0'.repeat(scale)}'`;
  return `substr(${padded}, 1, ${point} + ${scale})`;
}

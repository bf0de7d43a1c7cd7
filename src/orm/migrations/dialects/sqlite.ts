import type { ColumnDescription } from '../../schema/table.ts';
import type { Alteration, Dialect, Session } from './dialect.ts';
import { SqlWriter } from './sql-writer.ts';
import type { Clause, Entry } from './sqlite-definition.ts';
import { rebuild } from './sqlite-rebuild.ts';
import { normalizeSqliteType, readSqliteTable } from './sqlite-tables.ts';

const write = new SqlWriter('sqlite');

export function sqliteDialect(session: Session): Dialect {
  const dropClause = (table: string, kinds: readonly string[], columns: readonly string[]) => {
    const wanted = columns.join().toLowerCase();
    const stays = (clause: Clause) =>
      !kinds.includes(clause.kind) || clause.columns.join() !== wanted;
    return rebuild(session, table, (entries) =>
      entries.map((entry) => ({ ...entry, clauses: entry.clauses.filter(stays) })),
    );
  };
  return {
    readTable: (name) => readSqliteTable(session, name),
    normalizeType: async (type) => normalizeSqliteType(type),
    changeColumns(table, alterations) {
      const edit = (entry: Entry): Entry => {
        const alteration = alterations.find(({ to }) => to.name === entry.column);
        return alteration ? restate(entry, alteration.to) : entry;
      };
      const conversions = new Map(alterations.map((each) => [each.to.name, conversion(each)]));
      return rebuild(session, table.name, (entries) => entries.map(edit), conversions);
    },
    dropIndex: (table, index) =>
      index.isConstraint
        ? dropClause(table.name, ['unique'], index.columns)
        : session.run(`drop index ${write.name(index.name)}`),
    async renameIndex(table, from, to) {
      await session.run(`drop index ${write.name(from)}`);
      await session.run(write.createIndex(table, to));
    },
    addForeignKey(table, key) {
      const clause = { kind: 'foreign', sql: write.foreignKey(key), columns: [key.column] };
      return rebuild(session, table, (entries) => [...entries, { clauses: [clause] }]);
    },
    dropForeignKey: (table, key) => dropClause(table, ['foreign', 'references'], [key.column]),
    // SQLite makes no use of a key's name.
    renameForeignKey: async () => {},
  };
}

/** Replaces the type, `not null` and default. Keys, checks and collations stay. */
function restate(entry: Entry, column: ColumnDescription): Entry {
  const parts = [write.type(column)];
  if (!column.nullable) parts.push('not null');
  if (column.default !== undefined) parts.push(`default ${write.value(column.default, column)}`);
  const kept = entry.clauses.filter(
    ({ kind }) => !['type', 'not', 'null', 'default'].includes(kind),
  );
  return { ...entry, clauses: [{ kind: 'type', sql: parts.join(' '), columns: [] }, ...kept] };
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

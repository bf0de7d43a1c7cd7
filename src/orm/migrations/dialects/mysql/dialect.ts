import { clauseOf, sqlOf, tableClausesOf } from '../definition.ts';
import type { Dialect, Disturbance, Session } from '../dialect.ts';
import { CONDITION_COLUMN, SqlWriter } from '../sql-writer.ts';
import { withoutWidth } from './columns.ts';
import { restate } from './restate.ts';
import { isImplied, readMysqlEntries, readMysqlTable } from './tables.ts';

const write = new SqlWriter('mysql');

export function mysqlDialect(session: Session): Dialect {
  const alter = (table: string, ...actions: string[]) =>
    session.run(write.alterTable(table, actions.join(',\n  ')));
  const dropKey = (name: string) => `drop foreign key ${write.name(name)}`;
  const dropIndex = (name: string) => `drop index ${write.name(name)}`;
  const clausesOf = async (table: string) => tableClausesOf(await readMysqlEntries(session, table));
  const dropWithIndex = async (table: string, name: string, action: string) => {
    const clauses = await clausesOf(table);
    const hasIndex = clauses.some((index) => index.name === name && isImplied(index, clauses));
    await alter(table, action, ...(hasIndex ? [dropIndex(name)] : []));
  };
  return {
    readTable: (name) => readMysqlTable(session, name),
    async normalizeType(type) {
      if (type.toLowerCase() === 'json') return 'json';
      await session.query(`create temporary table neuron_probe (probe ${type})`);
      const [column] = await session.query<{ Type: string }>('show columns from neuron_probe');
      await session.query('drop temporary table neuron_probe');
      return withoutWidth(column?.Type ?? type);
    },
    changeColumns: (table, alterations) =>
      alter(table.name, ...alterations.map((each) => `modify column ${restate(each)}`)),
    async dropIndex(table, { name }) {
      const index = (await clausesOf(table.name)).find((each) => each.name === name);
      const conditions = index?.columns.filter((each) => each.startsWith(CONDITION_COLUMN)) ?? [];
      const drops = conditions.map((each) => `drop column ${write.name(each)}`);
      await alter(table.name, dropIndex(name), ...drops);
    },
    renameIndex: (table, from, to) =>
      alter(table, `rename index ${write.name(from)} to ${write.name(to.name)}`),
    addForeignKey: (table, key) => alter(table, `add ${write.foreignKey(key)}`),
    dropForeignKey: (table, { name }) => dropWithIndex(table, name, dropKey(name)),
    renameForeignKey: (table, from, to) =>
      alter(table, dropKey(from), `add ${write.foreignKey(to)}`),
    dropConstraint: (table, { name }) =>
      dropWithIndex(table, name, `drop constraint ${write.name(name)}`),
    restoration: ({ name }, { columns, indexes, constraints }) => ({
      statements: [
        ...columns.map((column) => write.alterTable(name, restoring(column))),
        ...indexes.flatMap(({ sql }) => sql ?? []),
        ...constraints.map(({ sql }) => write.alterTable(name, `add ${sql}`)),
      ],
    }),
  };
}

function restoring(column: Disturbance['columns'][number]): string {
  const name = write.name(column.name);
  const clauses = column.clauses.map((clause) => {
    if (clause.kind === 'not' && column.nullable) return { sql: 'NULL' };
    // The database's own words for this default may have lost an emoji.
    const isLossy =
      clause.kind === 'default' && column.default !== undefined && clause.sql.includes('?');
    return isLossy ? { sql: write.defaultClause(column) ?? '' } : clause;
  });
  // A stored column cannot be turned into a virtual one.
  const isReplaced = column.wasDropped && clauseOf(column, 'generated')?.sql.endsWith('VIRTUAL');
  return `${isReplaced ? `drop column ${name}, add` : 'modify'} column ${name} ${sqlOf(clauses)}`;
}

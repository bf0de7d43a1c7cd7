import type { Dialect, Session } from './dialect.ts';
import { readMysqlIndexes, readMysqlTable, withoutWidth } from './mysql-tables.ts';
import { SqlWriter } from './sql-writer.ts';

const write = new SqlWriter('mysql');

export function mysqlDialect(session: Session): Dialect {
  const alter = (table: string, ...actions: string[]) =>
    session.run(write.alterTable(table, actions.join(',\n  ')));
  const dropKey = (name: string) => `drop foreign key ${write.name(name)}`;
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
      alter(table.name, ...alterations.map(({ to }) => `modify column ${write.column(to)}`)),
    dropIndex: (table, index) => alter(table.name, `drop index ${write.name(index.name)}`),
    renameIndex: (table, from, to) =>
      alter(table, `rename index ${write.name(from)} to ${write.name(to.name)}`),
    addForeignKey: (table, key) => alter(table, `add ${write.foreignKey(key)}`),
    async dropForeignKey(table, { name }) {
      const indexes = await readMysqlIndexes(session, table);
      const implied = indexes.some((index) => index.name === name)
        ? [`drop index ${write.name(name)}`]
        : [];
      await alter(table, dropKey(name), ...implied);
    },
    renameForeignKey: (table, from, to) =>
      alter(table, dropKey(from), `add ${write.foreignKey(to)}`),
  };
}

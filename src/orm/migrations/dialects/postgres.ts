import type { Alteration, Dialect, Session } from './dialect.ts';
import { readPostgresColumns, readPostgresTable } from './postgres-tables.ts';
import { SqlWriter } from './sql-writer.ts';

const write = new SqlWriter('postgres');

export function postgresDialect(session: Session): Dialect {
  const alter = (table: string, action: string) => session.run(write.alterTable(table, action));
  return {
    readTable: (name) => readPostgresTable(session, name),
    async spell(type) {
      await session.query(`create temporary table neuron_probe (probe ${type})`);
      const [column] = await readPostgresColumns(session, 'neuron_probe');
      await session.query('drop table pg_temp.neuron_probe');
      return column?.type ?? type;
    },
    async changeColumns(table, alterations) {
      const actions = alterations.flatMap(actionsFor);
      if (actions.length > 0) await alter(table.name, actions.join(',\n  '));
    },
    dropIndex: (table, { name, isConstraint }) =>
      isConstraint
        ? alter(table.name, `drop constraint ${write.name(name)}`)
        : session.run(`drop index ${write.name(name)}`),
    renameIndex: (_table, from, to) =>
      session.run(`alter index ${write.name(from)} rename to ${write.name(to.name)}`),
    addForeignKey: (table, key) => alter(table, `add ${write.foreignKey(key)}`),
    dropForeignKey: (table, key) => alter(table, `drop constraint ${write.name(key.name)}`),
    renameForeignKey: (table, from, to) =>
      alter(table, `rename constraint ${write.name(from)} to ${write.name(to.name)}`),
  };
}

function actionsFor({ from, to }: Alteration): string[] {
  const actions: string[] = [];
  // The old default may not suit the new type.
  if (!from.autoIncrement) actions.push('drop default');
  if (from.type !== write.type(to)) actions.push(`type ${write.type(to)}${using({ from, to })}`);
  if (from.nullable !== to.nullable) actions.push(to.nullable ? 'drop not null' : 'set not null');
  if (to.default !== undefined) actions.push(`set default ${write.value(to.default, to)}`);
  return actions.map((action) => `alter column ${write.name(to.name)} ${action}`);
}

function using({ from, to }: Alteration): string {
  const column = write.name(to.name);
  const type = write.type(to);
  // A cast to varchar would cut a value short in silence. An assignment refuses it.
  if (/^(?:varchar|char|text)[^[]*$/i.test(type)) return '';
  // Days and bare timestamps would be read in the time zone of the session.
  const isZoned = [from.type, type].map((each) => each.startsWith('timestamptz'));
  if (isZoned[1] && (from.kind === 'date' || (from.kind === 'datetime' && !isZoned[0]))) {
    return ` using ${column}::timestamp at time zone 'UTC'`;
  }
  if (isZoned[0] && !isZoned[1]) return ` using (${column} at time zone 'UTC')::${type}`;
  // Of the numbers, only `integer` has casts to and from a boolean.
  if (from.type === 'boolean' || type === 'boolean') return ` using ${column}::integer::${type}`;
  return to.kind === 'json' ? ` using ${column}::text::${type}` : ` using ${column}::${type}`;
}

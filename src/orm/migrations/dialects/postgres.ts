import type { ColumnKind } from '../../columns/column.ts';
import type { Alteration, Dialect, Session } from './dialect.ts';
import { readPostgresColumns, readPostgresTable } from './postgres-tables.ts';
import { SqlWriter } from './sql-writer.ts';

const write = new SqlWriter('postgres');

export function postgresDialect(session: Session): Dialect {
  const alter = (table: string, action: string) => session.run(write.alterTable(table, action));
  return {
    readTable: (name) => readPostgresTable(session, name),
    async normalizeType(type) {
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
  const bothAre = (...kinds: ColumnKind[]) => kinds.includes(from.kind) && kinds.includes(to.kind);
  const [wasZoned, isZoned] = [from.type, type].map((each) =>
    /^timestamptz|with time zone/i.test(each),
  );
  // Days and bare timestamps would be read in the time zone of the session.
  if (bothAre('date', 'datetime') && wasZoned !== isZoned) {
    const source = isZoned ? `${column}::timestamp` : column;
    return ` using (${source} at time zone 'UTC')::${type}`;
  }
  if (!bothAre('boolean', 'integer', 'bigint', 'float', 'decimal')) {
    // Most pairs of types have no cast but through text.
    return ` using ${column}::text::${type}`;
  }
  // Of the numbers, only `integer` has casts to and from a boolean.
  const step = from.type === 'boolean' || type === 'boolean' ? '::integer' : '';
  return ` using ${column}${step}::${type}`;
}

import type { ColumnKind } from '../../../columns/column.ts';
import { schemaOf } from '../../../schema/names.ts';
import { defaultAfter, isTextType } from '../alteration.ts';
import { clauseOf } from '../definition.ts';
import type { Alteration, Dialect, Disturbance, Session } from '../dialect.ts';
import { SqlWriter } from '../sql-writer.ts';
import { readPostgresColumns, readPostgresTable } from './tables.ts';

const SERIAL = `select objid::regclass::text as name from pg_depend join pg_sequence on seqrelid = objid
  join pg_attribute on attrelid = refobjid and attnum = refobjsubid
  where refobjid = to_regclass($1) and attname = $2 and deptype = 'a'`;

const write = new SqlWriter('postgres');

export function postgresDialect(session: Session): Dialect {
  const alter = (table: string, action: string) => session.run(write.alterTable(table, action));
  const dropConstraint = (table: string, { name }: { readonly name: string }) =>
    alter(table, `drop constraint ${write.name(name)}`);
  return {
    readTable: (name) => readPostgresTable(session, name),
    async normalizeType(type) {
      await session.query(`create temporary table neuron_probe (probe ${type})`);
      const [column] = await readPostgresColumns(session, 'pg_temp.neuron_probe');
      await session.query('drop table pg_temp.neuron_probe');
      return column?.type ?? type;
    },
    async changeColumns(table, alterations) {
      const actions = alterations.flatMap(actionsFor);
      if (actions.length > 0) await alter(table.name, actions.join(',\n  '));
      for (const { from, to } of alterations) {
        if (!from.autoIncrement || from.type === write.type(to)) continue;
        // Unlike that of an identity, the sequence of a `serial` would keep its old limit.
        const [own] = await session.query<{ name: string }>(SERIAL, [
          write.table(table.name),
          to.name,
        ]);
        if (own) await session.run(`alter sequence ${own.name} as ${write.type(to)}`);
      }
    },
    dropIndex: (table, index) =>
      index.isConstraint
        ? dropConstraint(table.name, index)
        : session.run(`drop index ${indexName(table.name, index.name)}`),
    renameIndex: (table, from, to) =>
      session.run(`alter index ${indexName(table, from)} rename to ${write.name(to.name)}`),
    addForeignKey: (table, key) => alter(table, `add ${write.foreignKey(key)}`),
    dropForeignKey: dropConstraint,
    renameForeignKey: (table, from, to) =>
      alter(table, `rename constraint ${write.name(from)} to ${write.name(to.name)}`),
    dropConstraint,
    restoration: ({ name }, { columns, indexes, constraints }) => ({
      statements: [
        ...columns.flatMap((column) => restoring(name, column)),
        ...indexes.flatMap(({ sql }) => sql ?? []),
        ...constraints.map(({ sql }) => write.alterTable(name, `add ${sql}`)),
      ],
    }),
  };
}

/** An index lives in the schema of its table. */
function indexName(table: string, index: string): string {
  const schema = schemaOf(table);
  return schema ? `${write.name(schema)}.${write.name(index)}` : write.name(index);
}

function actionsFor({ from, to }: Alteration): string[] {
  const actions: string[] = [];
  const type = write.type(to);
  const isRetyped = from.type !== type;
  const defaultClause = defaultAfter({ from, to }, write);
  const hasOwnValues = from.autoIncrement || from.generatedAs;
  const resetsDefault =
    !hasOwnValues &&
    (isRetyped || !defaultClause || defaultClause !== clauseOf(from, 'default')?.sql);
  // The old default may not suit the new type.
  if (resetsDefault) actions.push('drop default');
  if (isRetyped) {
    // Without a `collate`, the column would go back to the database's.
    const collation = isTextType(type) && !/collate/i.test(type) && clauseOf(from, 'collate');
    const conversion = from.generatedAs ? '' : using({ from, to });
    actions.push(`type ${type}${collation ? ` ${collation.sql}` : ''}${conversion}`);
  }
  if (from.nullable !== to.nullable) actions.push(to.nullable ? 'drop not null' : 'set not null');
  if (resetsDefault && defaultClause) actions.push(`set ${defaultClause}`);
  return actions.map((action) => `alter column ${write.name(to.name)} ${action}`);
}

function restoring(table: string, column: Disturbance['columns'][number]): string[] {
  const name = write.name(column.name);
  const collation = (column.wasDropped || column.wasRetyped) && clauseOf(column, 'collate');
  const comment = column.wasDropped && clauseOf(column, 'comment');
  return [
    collation &&
      write.alterTable(table, `alter column ${name} type ${column.type} ${collation.sql}`),
    comment && `comment on column ${write.table(table)}.${name} is ${comment.sql}`,
  ].filter((statement) => typeof statement === 'string');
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

import { foreignKeyOn, indexOn } from '../../schema/names.ts';
import type { TableDescription } from '../../schema/table.ts';
import { BASELINE_FORMAT } from '../baseline.ts';
import { planCreation } from '../comparing/plan.ts';
import { array, lay } from '../source/layout.ts';
import { key, template, text } from '../source/literals.ts';
import { body } from '../source/migration-source.ts';
import type { PulledColumn } from './columns.ts';
import { isUnique, type PulledSchema, type PulledTable } from './read-schema.ts';

/** A migration that does nothing where the tables exist, and makes them anywhere else. */
export function baselineSource({ dialect, tables, creations }: PulledSchema): string {
  const real = tables.filter(({ isView }) => !isView);
  const steps = planCreation(real.map((table) => portable(table, real)));
  const listed = tables.flatMap(({ name, indexes, foreignKeys }) => {
    const names = [...new Set([...indexes, ...foreignKeys].map((each) => each.name))];
    const written = names.filter((each) => each && !each.startsWith('sqlite_')).map(text);
    return lay(array(written), '    ', `${key(name)}: `, ',');
  });
  const imports = steps.length > 0 ? '{ column, type Schema }' : 'type { Schema }';
  return `import ${imports} from 'neuron-mvc/orm';

/** The tables as db:pull found them. Migrations leave these indexes and foreign keys alone. */
export const baseline = {
  format: ${BASELINE_FORMAT},
  tables: {
${listed.join('\n')}
  },
};

export async function up(schema: Schema): Promise<void> {
  if (await schema.hasTable(${text((real[0] ?? tables[0])?.name ?? '')})) return;
  ${steps.length > 0 ? `await (schema.dialect === ${text(dialect)} ? createExactly(schema) : createPortably(schema));` : `if (schema.dialect === ${text(dialect)}) await createExactly(schema);`}
}

export async function down(): Promise<void> {
  // The tables are older than this migration, so they stay.
}

async function createExactly(schema: Schema): Promise<void> {
${creations.map(({ sql }) => `  await schema.raw${template(sql)};`).join('\n')}
}
${steps.length > 0 ? portableSource(body(steps.map(({ up }) => up))) : ''}`;
}

function portableSource(statements: string): string {
  return `
/** For tests on another kind of database, which gets no views, triggers or checks. */
async function createPortably(schema: Schema): Promise<void> {
${statements}
}
`;
}

function portable(table: PulledTable, all: readonly PulledTable[]): TableDescription {
  const { name, primaryKey } = table;
  const isKey = (target: string, column: string) =>
    all.some((each) => each.name === target && isUnique(each, [column]));
  const keys = table.foreignKeys.filter(({ references }) =>
    isKey(references.table, references.column),
  );
  return {
    name,
    primaryKey,
    columns: table.columns.map((column) => portableColumn(column, primaryKey)),
    // MySQL lets two tables have an index of one name, so each gets its usual one.
    indexes: table.indexes
      .filter(({ isOpaque }) => !isOpaque)
      .map(({ columns, unique, where }) => indexOn(name, columns, unique, where)),
    foreignKeys: [...new Map(keys.map((each) => [each.column, each])).values()].map(
      ({ column, references, onDelete }) => ({
        ...foreignKeyOn(
          name,
          column,
          references.table,
          onDelete === 'set default' ? 'no action' : onDelete,
        ),
        references,
      }),
    ),
  };
}

/** What only this database can fill must take null on the others. */
function portableColumn(column: PulledColumn, primaryKey: readonly string[]): PulledColumn {
  const { name, generatedAs, defaultSql, filledByDatabase } = column;
  const isUnfilled = Boolean(generatedAs || filledByDatabase || typeof defaultSql === 'object');
  return {
    ...column,
    sqlType: undefined,
    generatedAs: undefined,
    defaultSql: typeof defaultSql === 'string' ? defaultSql : undefined,
    autoIncrement: column.autoIncrement && primaryKey.length === 1,
    nullable: column.nullable || (isUnfilled && !primaryKey.includes(name)),
  };
}

import type { DialectName } from '../../../orm/columns/column.ts';
import type { PulledColumn } from '../../../orm/migrations/pulling/columns.ts';
import { isUnique } from '../../../orm/migrations/pulling/read-schema.ts';
import {
  chainLines,
  fillingCalls,
  rawSql,
  typeCall,
} from '../../../orm/migrations/source/column-source.ts';
import {
  array,
  call,
  type List,
  type Option,
  options,
} from '../../../orm/migrations/source/layout.ts';
import { text } from '../../../orm/migrations/source/literals.ts';
import { snakeCase } from '../../../support/text/naming.ts';
import type { PulledModel, Reference } from './pulled-model.ts';

/** The lines between the braces of a model, and the helpers that they call. */
export function columnsSource(
  model: PulledModel,
  references: readonly Reference[],
  dialect: DialectName,
  indent: string,
): { lines: string[]; helpers: string[] } {
  const stampOf = (name: string, property: string) =>
    model.table.columns.find(
      (column) =>
        model.properties.get(name) === property &&
        column.name === name &&
        isPlainInstant(column, model),
    );
  const [created, updated] = [
    stampOf('created_at', 'createdAt'),
    stampOf('updated_at', 'updatedAt'),
  ];
  const deleted = stampOf('deleted_at', 'deletedAt');
  const spreads = new Map<string, { source: string; columns: PulledColumn[] }>();
  if (created && updated && created.nullable === updated.nullable) {
    const source = `timestamps(${created.nullable ? '{ nullable: true }' : ''})`;
    spreads.set('timestamps', { source, columns: [created, updated] });
  }
  if (deleted?.nullable)
    spreads.set('softDeletes', { source: 'softDeletes()', columns: [deleted] });
  const spread = [...spreads.values()].flatMap(({ columns }) => columns);
  const own = model.table.columns
    .filter((column) => !spread.includes(column))
    .flatMap((column) => {
      const property = model.properties.get(column.name) ?? column.name;
      const reference = references.find(
        ({ from, key }) => from === model && key.column === column.name,
      );
      const calls = [
        kindCall(column),
        ...(snakeCase(property) === column.name ? [] : [call('.named', text(column.name))]),
        ...modifiers(column, model, reference !== undefined),
        ...(reference ? referenceCall(reference, dialect) : []),
      ];
      return chainLines(indent, property, calls);
    });
  const lines = [...own, ...[...spreads.values()].map(({ source }) => `${indent}...${source},`)];
  return { lines, helpers: [...(own.length > 0 ? ['column'] : []), ...spreads.keys()] };
}

function isPlainInstant(
  { name, kind, generatedAs, filledByDatabase, sqlType }: PulledColumn,
  { table }: PulledModel,
): boolean {
  const isSpecial = generatedAs || filledByDatabase || sqlType || table.primaryKey.includes(name);
  return kind === 'datetime' && !isSpecial && !table.isView;
}

/** Unlike a migration, a model knows the words of an enum and hashes a password. */
function kindCall(column: PulledColumn): List {
  if (column.kind === 'password') return call('.password');
  const { values, enumType } = column;
  return values && !enumType ? call('.enum', array(values.map(text))) : typeCall(column);
}

function modifiers(column: PulledColumn, { table }: PulledModel, isReference: boolean): List[] {
  const { name, sqlType, nullable, autoIncrement } = column;
  const isPrimary = table.primaryKey.includes(name);
  const isWholeKey = isPrimary && table.primaryKey.length === 1;
  const isIndexed = table.indexes.some(
    ({ columns, unique, where, isOpaque }) =>
      !unique && !where && !isOpaque && columns.join() === name,
  );
  const isUniqueAlone = !isWholeKey && isUnique(table, [name]);
  const calls = [
    sqlType && call('.sqlType', rawSql(sqlType)),
    isPrimary && !autoIncrement && call('.primary'),
    nullable && call('.nullable'),
    ...fillingCalls(column),
    column.filledByDatabase && call('.filledByDatabase'),
    isUniqueAlone && call('.unique'),
    isIndexed && !isUniqueAlone && !isWholeKey && !isReference && call('.index'),
    column.guarded && call('.guarded'),
    column.hidden && call('.hidden'),
    column.unmanaged && call('.unmanaged'),
  ];
  return calls.filter((each) => typeof each === 'object');
}

function referenceCall({ to, key, ownerKey }: Reference, dialect: DialectName): List[] {
  const { table, column } = key.references;
  if (ownerKey && column.includes('.')) return [];
  // MySQL reports `restrict` for a key that names no action.
  const declarable =
    dialect === 'mysql' ? ['cascade', 'set null'] : ['cascade', 'set null', 'restrict'];
  const action: Option[] = declarable.includes(key.onDelete)
    ? [['onDelete', text(key.onDelete)]]
    : [];
  return [
    call(
      '.references',
      ownerKey ? text(`${table}.${column}`) : `() => ${to.name}`,
      ...options(action),
    ),
  ];
}

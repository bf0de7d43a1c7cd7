import { snakeCase } from '../../support/text/naming.ts';
import { codecOf } from '../columns/codecs.ts';
import { type ColumnSpec, type Columns, fillingOf, typeOf } from '../columns/column.ts';
import { absentDefaultOf } from '../schema/describe-tables.ts';
import { foreignKeyOn, indexOn } from '../schema/names.ts';
import type { ColumnChange, TablePart, Value } from './change.ts';
import { invalidMigration } from './errors.ts';

/** Reads the columns of a migration as those of a model are read. */
export function describeColumns(table: string, columns: Columns): TablePart {
  const entries = Object.entries(columns).map(([key, given]) => {
    if (!given?.spec)
      throw invalidMigration(`${table}.${key} must be a column, such as column.string().`);
    return { name: given.spec.name ?? snakeCase(key), spec: given.spec };
  });
  if (entries.length === 0) throw invalidMigration(`No columns were given for ${table}.`);
  return {
    name: table,
    columns: entries.map(({ name, spec }) => describeColumn(table, name, spec)),
    primaryKey: entries.filter(({ spec }) => spec.primary).map(({ name }) => name),
    indexes: entries
      .filter(({ spec }) => spec.unique || spec.index || (spec.references && !spec.primary))
      .map(({ name, spec }) => indexOn(table, [name], spec.unique)),
    foreignKeys: entries.flatMap(({ name, spec: { references } }) => {
      if (!references) return [];
      if (typeof references.target === 'string') {
        return [foreignKeyOn(table, name, references.target, references.onDelete)];
      }
      throw invalidMigration(
        `${table}.${name} must name its table, as in references('users'): a model changes, and a migration must not.`,
      );
    }),
  };
}

function describeColumn(table: string, name: string, spec: ColumnSpec): ColumnChange {
  const { kind, nullable = false, autoIncrement = false } = spec;
  const column = {
    name,
    ...typeOf(spec),
    ...fillingOf(spec),
    ...absentDefaultOf(spec),
    nullable,
    autoIncrement,
  };
  const codec = codecOf(spec);
  const encode = (value: unknown): Value => {
    const encoded = codec.encode(value);
    if (encoded !== undefined && encoded !== null) return encoded;
    throw invalidMigration(`The default of ${table}.${name} must be ${codec.expects}.`);
  };
  if (spec.role === 'created' || spec.role === 'updated')
    return { ...column, fill: () => new Date() };
  const given = spec.default;
  // The default of a password would be stored unhashed.
  if (given === undefined || given === null || kind === 'password') return column;
  return typeof given === 'function'
    ? { ...column, fill: () => encode(given()) }
    : { ...column, default: encode(given) };
}

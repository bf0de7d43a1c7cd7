import { createHash } from 'node:crypto';
import type { ColumnSpec, ColumnType } from '../columns/column.ts';
import { invalidModel } from '../errors.ts';
import { isModelClass, type ModelClass } from '../is-model.ts';
import type { Attribute } from '../model/attribute.ts';
import { type Definition, definitionOf } from '../model/definition.ts';
import { type Link, linksOf, type Pivot } from '../relations/link.ts';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
  TableDescription,
} from './table.ts';

/**
 * The tables of these models, then the pivot tables that their relations imply and that have no
 * model of their own. It needs no database, and throws E_INVALID_MODEL for any mistake in them.
 */
export function describeTables(models: readonly ModelClass[]): TableDescription[] {
  const definitions = models.map(definitionOf);
  const links = definitions.flatMap((definition) => [...linksOf(definition).values()]);
  const pivots = links.flatMap((link) => (link.pivot ? [describePivot(link, link.pivot)] : []));
  const tables = new Map<string, TableDescription>();
  for (const table of [...definitions.map(describeModel), ...pivots]) {
    if (!tables.has(table.name)) tables.set(table.name, table);
  }
  return [...tables.values()];
}

function describeModel(definition: Definition): TableDescription {
  const { table, attributes } = definition;
  const nameOf = (property: string): string => {
    const attribute = definition.attribute(property);
    if (!attribute) throw invalidModel(`In an index: ${definition.noSuchColumn(property)}`);
    return attribute.name;
  };
  const indexed = attributes.filter(
    ({ spec }) => !spec.primary && (spec.unique || spec.index || spec.references),
  );
  return {
    name: table,
    columns: attributes.map(describeColumn),
    primaryKey: [definition.key.name],
    indexes: [
      ...indexed.map(({ name, spec }) => index(table, [name], spec.unique)),
      ...definition.indexes.map(({ columns, unique }) => index(table, columns.map(nameOf), unique)),
    ],
    foreignKeys: attributes.flatMap(({ name, spec: { references } }) =>
      references ? [foreignKey(table, name, references)] : [],
    ),
  };
}

function describeColumn(attribute: Attribute): ColumnDescription {
  const { spec } = attribute;
  const isConstant =
    spec.default !== undefined && typeof spec.default !== 'function' && spec.kind !== 'password';
  return {
    name: attribute.name,
    ...typeOf(spec),
    nullable: spec.nullable ?? false,
    autoIncrement: spec.autoIncrement ?? false,
    default: isConstant ? (attribute.encode(spec.default) ?? undefined) : undefined,
    renamedFrom: spec.renamedFrom,
  };
}

/** The same from either side of the relation. */
function describePivot({ source, target }: Link, pivot: Pivot): TableDescription {
  const sides = [
    { name: pivot.sourceColumn, of: source },
    { name: pivot.targetColumn, of: target },
  ].sort((a, b) => (a.name < b.name ? -1 : 1));
  const names = sides.map(({ name }) => name);
  return {
    name: pivot.table,
    columns: sides.map(({ name, of }) => ({
      name,
      ...typeOf(of.key.spec),
      nullable: false,
      autoIncrement: false,
    })),
    primaryKey: names,
    indexes: [index(pivot.table, names.slice(1))],
    foreignKeys: sides.map(({ name, of }) =>
      foreignKey(pivot.table, name, { target: () => of.model, onDelete: 'cascade' }),
    ),
  };
}

function typeOf({ kind, length, precision, scale, sqlType }: ColumnSpec): ColumnType {
  return { kind, length, precision, scale, sqlType };
}

function index(table: string, columns: readonly string[], unique = false): IndexDescription {
  return { name: constraintName(table, columns, unique ? 'unique' : 'index'), columns, unique };
}

function foreignKey(
  table: string,
  column: string,
  { target, onDelete }: NonNullable<ColumnSpec['references']>,
): ForeignKeyDescription {
  const name = constraintName(table, [column], 'foreign');
  const key = { name, column, onDelete: onDelete ?? ('no action' as const) };
  if (typeof target === 'string') {
    const [other = target, otherColumn = 'id'] = target.split('.');
    return { ...key, references: { table: other, column: otherColumn } };
  }
  const model = target();
  if (!isModelClass(model)) {
    throw invalidModel(`${table}.${column} must reference a model, as in references(() => User).`);
  }
  const other = definitionOf(model);
  return { ...key, references: { table: other.table, column: other.key.name } };
}

/** PostgreSQL cuts a name at 63 bytes, so a longer one ends in a hash that keeps it distinct. */
function constraintName(table: string, columns: readonly string[], suffix: string): string {
  let name = [table, ...columns, suffix].join('_');
  if (Buffer.byteLength(name) <= 63) return name;
  const hash = createHash('sha256').update(name).digest('hex').slice(0, 8);
  while (Buffer.byteLength(name) > 54) name = [...name].slice(0, -1).join('');
  return `${name}_${hash}`;
}

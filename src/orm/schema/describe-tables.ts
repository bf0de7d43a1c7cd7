import { type ColumnSpec, fillingOf, typeOf } from '../columns/column.ts';
import { invalidModel } from '../errors.ts';
import { DECLARATION, type IndexOptions, isModelClass, type ModelClass } from '../is-model.ts';
import type { Attribute } from '../model/attribute.ts';
import { type Definition, definitionOf } from '../model/definition.ts';
import { type Link, linksOf, type Pivot } from '../relations/link.ts';
import { indexCondition } from './index-condition.ts';
import { foreignKeyOn, indexOn } from './names.ts';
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
  const links = definitions.flatMap(linksOf);
  const pivots = links.flatMap((link) => {
    const { pivot } = link;
    if (!pivot) return [];
    return pivot.definition ? describeModel(pivot.definition) : describePivot(link, pivot);
  });
  const tables = new Map<string, TableDescription>();
  for (const table of [...definitions.map(describeModel), ...pivots]) {
    if (!tables.has(table.name)) tables.set(table.name, table);
  }
  return [...tables.values()];
}

function describeModel(definition: Definition): TableDescription {
  const { table, attributes } = definition;
  const managed = attributes.filter(({ spec }) => !spec.unmanaged);
  const indexed = managed.filter(({ spec }) =>
    spec.primary
      ? definition.keys.length > 1 && (spec.unique || spec.index)
      : spec.unique || spec.index || spec.references,
  );
  return {
    name: table,
    unmanaged: definition.model[DECLARATION].unmanaged,
    columns: attributes.map(describeColumn),
    primaryKey: definition.keys.map(({ name }) => name),
    indexes: [
      ...indexed.map(({ name, spec }) => ({
        ...indexOn(table, [name], spec.unique),
        isImplied: !spec.unique && !spec.index,
      })),
      ...definition.indexes.map((index) => describeIndex(definition, index)),
    ],
    foreignKeys: managed.flatMap(({ name, spec: { references } }) =>
      references ? [foreignKey(table, name, references)] : [],
    ),
  };
}

export function describeIndex(
  definition: Definition,
  { columns, unique, where }: IndexOptions,
): IndexDescription {
  const find = (property: string): Attribute => {
    const attribute = definition.attribute(property);
    if (!attribute) throw invalidModel(`In an index: ${definition.noSuchColumn(property)}`);
    return attribute;
  };
  const encoded = ([property, value]: [string, unknown]) => {
    const attribute = find(property);
    return [attribute.name, value === null ? null : attribute.encode(value)];
  };
  const stored =
    where && typeof where === 'object'
      ? Object.fromEntries(Object.entries(where).map(encoded))
      : where;
  const condition = indexCondition(stored, (message) =>
    invalidModel(`${definition.name}: ${message}`),
  );
  return indexOn(
    definition.table,
    columns.map((property) => find(property).name),
    unique,
    condition,
  );
}

function describeColumn(attribute: Attribute): ColumnDescription {
  const { spec } = attribute;
  const isConstant =
    spec.default !== undefined && typeof spec.default !== 'function' && spec.kind !== 'password';
  return {
    name: attribute.name,
    ...typeOf(spec),
    ...fillingOf(spec),
    nullable: spec.nullable ?? false,
    autoIncrement: spec.autoIncrement ?? false,
    default: isConstant ? (attribute.encode(spec.default) ?? undefined) : undefined,
    ...absentDefaultOf(spec),
    renamedFrom: spec.renamedFrom,
    unmanaged: spec.unmanaged,
  };
}

/** `default(null)` and, for a required column, `defaultSql('null')` ask for no default at all. */
export function absentDefaultOf(
  spec: ColumnSpec,
): Pick<ColumnDescription, 'hasNoDefault' | 'defaultSql'> {
  const isAsked = spec.default === null || spec.defaultSql === 'null';
  return isAsked ? { hasNoDefault: true, defaultSql: undefined } : {};
}

/** The same from either side of the relation. */
function describePivot(
  { source, sourceKey, target, targetKey }: Link,
  pivot: Pivot,
): TableDescription {
  const sides = [
    { name: pivot.sourceColumn, of: source, key: sourceKey },
    { name: pivot.targetColumn, of: target, key: targetKey },
  ].sort((a, b) => (a.name < b.name ? -1 : 1));
  const names = sides.map(({ name }) => name);
  return {
    name: pivot.table,
    isPivot: true,
    columns: sides.map(({ name, key }) => ({
      name,
      ...typeOf(key.spec),
      nullable: false,
      autoIncrement: false,
    })),
    primaryKey: names,
    indexes: [indexOn(pivot.table, names.slice(1))],
    foreignKeys: sides.map(({ name, of, key }) => ({
      ...foreignKeyOn(pivot.table, name, of.table, 'cascade'),
      references: { table: of.table, column: key.name },
    })),
  };
}

function foreignKey(
  table: string,
  column: string,
  { target, onDelete }: NonNullable<ColumnSpec['references']>,
): ForeignKeyDescription {
  if (typeof target === 'string') return foreignKeyOn(table, column, target, onDelete);
  const model = target();
  if (!isModelClass(model)) {
    throw invalidModel(`${table}.${column} must reference a model, as in references(() => User).`);
  }
  const other = definitionOf(model);
  const references = { table: other.table, column: other.key.name };
  return { ...foreignKeyOn(table, column, other.table, onDelete), references };
}

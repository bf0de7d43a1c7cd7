import pluralize from 'pluralize';
import { didYouMean } from '../../support/errors/suggest.ts';
import { camelCase, snakeCase } from '../../support/text/naming.ts';
import { InvalidQuery, invalidModel, quoted } from '../errors.ts';
import { isModelClass } from '../is-model.ts';
import type { Attribute } from '../model/attribute.ts';
import { type Definition, definitionOf } from '../model/definition.ts';
import type { Dependent, Relation, RelationKind } from './relation.ts';

export interface Pivot {
  readonly table: string;
  readonly sourceColumn: string;
  readonly targetColumn: string;
}

/** A relation with its conventions applied: rows match where the two keys are equal or paired. */
export interface Link {
  readonly name: string;
  readonly kind: RelationKind;
  readonly many: boolean;
  readonly source: Definition;
  readonly sourceKey: Attribute;
  readonly target: Definition;
  readonly targetKey: Attribute;
  readonly pivot: Pivot | undefined;
  readonly dependent: Dependent | undefined;
}

const DEPENDENTS: readonly Dependent[] = ['destroy', 'deleteAll', 'nullify', 'restrict'];
const resolved = new WeakMap<Definition, ReadonlyMap<string, Link>>();

export function linksOf(source: Definition): ReadonlyMap<string, Link> {
  let links = resolved.get(source);
  if (!links) {
    links = new Map([...source.relations].map(([name, each]) => [name, link(source, name, each)]));
    resolved.set(source, links);
  }
  return links;
}

export function linkOf(source: Definition, name: string): Link {
  const found = linksOf(source).get(name);
  if (found) return found;
  const hint = didYouMean(String(name), source.relations.keys());
  throw new InvalidQuery(`${source.name} has no relation ${quoted(name)}.${hint}`);
}

function link(source: Definition, name: string, relation: Relation): Link {
  const refuse = (problem: string): never => {
    throw invalidModel(`Relation ${source.name}.${name}: ${problem}`);
  };
  const model = typeof relation.target === 'function' ? relation.target() : undefined;
  if (!isModelClass(model)) return refuse('it must name a model, as in belongsTo(() => User).');
  const target = definitionOf(model);
  const { kind, options } = relation;
  const { dependent, foreignKey, ownerKey } = options;
  const find = (on: Definition, key: string, option: string): Attribute =>
    on.attribute(key) ??
    on.attribute(snakeCase(key)) ??
    refuse(`${on.noSuchColumn(key)} Add it, or name another with ${option}.`);
  const owned = (on: Definition) => (ownerKey ? find(on, ownerKey, 'ownerKey') : on.key);
  if (dependent && !DEPENDENTS.includes(dependent)) {
    refuse(`dependent must be one of ${DEPENDENTS.join(', ')}.`);
  }

  const common = { name, kind, source, target, dependent, pivot: undefined };
  if (kind === 'belongsTo') {
    const sourceKey = find(source, foreignKey ?? `${name}Id`, 'foreignKey');
    return { ...common, many: false, sourceKey, targetKey: owned(target), dependent: undefined };
  }
  if (kind === 'belongsToMany') {
    const pivot = pivotOf(source, target, options);
    if (pivot.sourceColumn === pivot.targetColumn) refuse('foreignKey and relatedKey must differ.');
    return { ...common, many: true, sourceKey: source.key, targetKey: target.key, pivot };
  }
  const targetKey = find(target, foreignKey ?? camelCase(`${singular(source)}_id`), 'foreignKey');
  if (dependent === 'nullify' && !targetKey.spec.nullable) {
    refuse(`nullify needs ${target.name}.${targetKey.property} to be nullable().`);
  }
  return { ...common, many: kind === 'hasMany', sourceKey: owned(source), targetKey };
}

function pivotOf(source: Definition, target: Definition, options: Relation['options']): Pivot {
  const [own, other] = [singular(source), singular(target)];
  return {
    table: options.pivot ?? [own, other].sort().join('_'),
    sourceColumn: options.foreignKey ?? `${own}_id`,
    targetColumn: options.relatedKey ?? (own === other ? `related_${other}_id` : `${other}_id`),
  };
}

function singular({ table }: Definition): string {
  return pluralize.singular(table.slice(table.lastIndexOf('.') + 1));
}

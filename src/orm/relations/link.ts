import { didYouMean, unknownOption } from '../../support/errors/suggest.ts';
import { InvalidQuery, invalidModel, quoted } from '../errors.ts';
import type { Attribute } from '../model/attribute.ts';
import type { Definition } from '../model/definition.ts';
import { resolveRelation } from './conventions.ts';
import { type Dependent, OPTIONS, type RelationKind } from './relation.ts';

/** The type column of a polymorphic relation, and the value that stands for one model. */
export interface TypeMark {
  readonly attribute: Attribute;
  readonly value: string;
}

export interface Pivot {
  readonly table: string;
  readonly sourceColumn: string;
  readonly targetColumn: string;
  /** Absent for a table that is only named. */
  readonly definition?: Definition;
  readonly mark?: TypeMark;
}

/** A relation with its conventions applied: rows match where the two keys are equal or paired. */
export interface Link {
  readonly name: string;
  readonly kind: RelationKind;
  readonly many: boolean;
  readonly source: Definition;
  readonly sourceKey: Attribute;
  readonly sourceMark?: TypeMark;
  readonly target: Definition;
  readonly targetKey: Attribute;
  readonly targetMark?: TypeMark;
  readonly pivot?: Pivot;
  /** The way to the last model but one, and the step from there. */
  readonly through?: { readonly before: Link; readonly last: Link };
  readonly dependent?: Dependent;
}

type Variants = readonly [Link, ...Link[]];

const resolved = new WeakMap<Definition, Map<string, Variants | 'resolving'>>();

/** The one link of a relation, or for a `morphTo` one for each model that it can lead to. */
export function variantsOf(source: Definition, name: string): Variants {
  const known = resolved.get(source) ?? new Map<string, Variants | 'resolving'>();
  const found = known.get(name);
  if (found === 'resolving') throw invalidModel(`Relation ${source.name}.${name} needs itself.`);
  if (found) return found;
  const relation = source.relations.get(name);
  if (!relation) {
    const hint = didYouMean(String(name), source.relations.keys());
    throw new InvalidQuery(`${source.name} has no relation ${quoted(name)}.${hint}`);
  }
  const unknown = relation.options && unknownOption(relation.options, OPTIONS[relation.kind]);
  // No error, because applications of the first release run with such options.
  if (unknown) process.emitWarning(`Relation ${source.name}.${name} has ${unknown}`);
  resolved.set(source, known.set(name, 'resolving'));
  try {
    const variants = resolveRelation(source, name, relation, variantsOf) as Link[] & Variants;
    known.set(name, variants);
    return variants;
  } catch (error) {
    known.delete(name);
    throw error;
  }
}

export function linksOf(source: Definition): Link[] {
  return [...source.relations.keys()].flatMap((name) => variantsOf(source, name));
}

/** For what needs a relation to lead to one model. */
export function linkOf(source: Definition, name: string): Link {
  const [link, other] = variantsOf(source, name);
  if (!other) return link;
  throw new InvalidQuery(
    `${source.name}.${name} leads to several models, so it can only be loaded or used in whereHas.`,
  );
}

import pluralize from 'pluralize';
import { didYouMean } from '../../support/errors/suggest.ts';
import { camelCase, snakeCase } from '../../support/text/naming.ts';
import { invalidModel, quoted } from '../errors.ts';
import { isModelClass } from '../is-model.ts';
import type { Attribute } from '../model/attribute.ts';
import { type Definition, definitionOf } from '../model/definition.ts';
import type { Link, Pivot } from './link.ts';
import type { Dependent, Relation } from './relation.ts';

type Lookup = (source: Definition, name: string) => readonly Link[];

const DEPENDENTS: readonly Dependent[] = ['destroy', 'deleteAll', 'nullify', 'restrict'];

/** Applies the conventions to a declared relation. `lookup` gives the others that it builds on. */
export function resolveRelation(
  source: Definition,
  name: string,
  relation: Relation,
  lookup: Lookup,
): Link[] {
  return new Resolver(source, name, relation, lookup).links();
}

class Resolver {
  readonly #source: Definition;
  readonly #name: string;
  readonly #relation: Relation;
  readonly #lookup: Lookup;

  constructor(source: Definition, name: string, relation: Relation, lookup: Lookup) {
    this.#source = source;
    this.#name = name;
    this.#relation = relation;
    this.#lookup = lookup;
  }

  links(): Link[] {
    const { kind, target, options } = this.#relation;
    const named = typeof target === 'function' ? target() : undefined;
    if (kind === 'morphTo') return this.#morphTo(named);
    const other = this.#model(named, 'it must name a model, as in belongsTo(() => User).');
    if (options.dependent && !DEPENDENTS.includes(options.dependent)) {
      this.#refuse(`dependent must be one of ${DEPENDENTS.join(', ')}.`);
    }
    if (kind === 'belongsTo') return [this.#belongsTo(other)];
    if (kind === 'belongsToMany') return [this.#belongsToMany(other)];
    return [kind.endsWith('Through') ? this.#through(other) : this.#has(other)];
  }

  #belongsTo(target: Definition): Link {
    const { foreignKey = `${this.#name}Id`, ownerKey } = this.#relation.options;
    const sourceKey = this.#column(this.#source, foreignKey, 'foreignKey');
    return this.#link(sourceKey, target, this.#key(target, ownerKey, 'ownerKey'));
  }

  #morphTo(choices: unknown): Link[] {
    const advice = 'it must name its models, as in morphTo(() => ({ post: Post, video: Video })).';
    const entries = Object.entries(typeof choices === 'object' ? (choices ?? {}) : {});
    if (entries.length === 0) this.#refuse(advice);
    const { typeKey = `${this.#name}Type` } = this.#relation.options;
    const attribute = this.#column(this.#source, typeKey, 'typeKey');
    return entries.map(([value, model]) => ({
      ...this.#belongsTo(this.#model(model, advice)),
      sourceMark: { attribute, value },
    }));
  }

  #has(target: Definition): Link {
    const source = this.#source;
    const { as, dependent, ownerKey, foreignKey } = this.#relation.options;
    const inverse = as === undefined ? undefined : this.#inverse(target, as);
    const targetKey =
      inverse?.sourceKey ??
      this.#column(target, foreignKey ?? camelCase(`${singular(source)}_id`), 'foreignKey');
    if (dependent === 'nullify' && !targetKey.spec.nullable) {
      this.#refuse(`nullify needs ${target.name}.${targetKey.property} to be nullable().`);
    }
    const link = this.#link(this.#key(source, ownerKey, 'ownerKey'), target, targetKey);
    return { ...link, dependent, targetMark: inverse?.sourceMark };
  }

  #belongsToMany(target: Definition): Link {
    const { dependent, ownerKey, relatedOwnerKey } = this.#relation.options;
    const pivot = this.#pivot(target);
    if (pivot.sourceColumn === pivot.targetColumn)
      this.#refuse('foreignKey and relatedKey must differ.');
    if (pivot.definition && (target.attribute('pivot') || 'pivot' in target.model.prototype))
      this.#refuse(`the values of a pair need the name "pivot", which ${target.name} has taken.`);
    const sourceKey = this.#key(this.#source, ownerKey, 'ownerKey');
    const targetKey = this.#key(target, relatedOwnerKey, 'relatedOwnerKey');
    return { ...this.#link(sourceKey, target, targetKey), dependent, pivot };
  }

  #pivot(target: Definition): Pivot {
    const { pivot, as, foreignKey, relatedKey } = this.#relation.options;
    const [own, other] = [singular(this.#source), singular(target)];
    const sourceColumn = foreignKey ?? `${own}_id`;
    const targetColumn = relatedKey ?? (own === other ? `related_${other}_id` : `${other}_id`);
    const advice = 'pivot must name a model, as in pivot: () => Membership.';
    if (typeof pivot !== 'function') {
      if (as !== undefined) this.#refuse(`with "as", ${advice}`);
      return { table: pivot ?? [own, other].sort().join('_'), sourceColumn, targetColumn };
    }
    const definition = this.#model(isModelClass(pivot) ? pivot : pivot(), advice);
    const inverse = as === undefined ? undefined : this.#inverse(definition, as);
    const near = inverse?.sourceKey ?? this.#column(definition, sourceColumn, 'foreignKey');
    return {
      table: definition.table,
      sourceColumn: near.name,
      targetColumn: this.#column(definition, targetColumn, 'relatedKey').name,
      definition,
      mark: inverse?.sourceMark,
    };
  }

  #through(target: Definition): Link {
    const { path } = this.#relation;
    const [first = '', ...rest] = String(path).split('.');
    if (rest.length === 0) this.#refuse("it needs a path of relations, such as 'posts.comments'.");
    const start = this.#step(this.#source, first);
    if (start.sourceMark) this.#refuse('only the last step of its path can be a morphTo.');
    return rest.reduce((before, name, place): Link => {
      const last = this.#step(before.target, name, place === rest.length - 1 ? target : undefined);
      const whole = this.#link(before.sourceKey, last.target, last.targetKey);
      return { ...whole, targetMark: last.targetMark, through: { before, last } };
    }, start);
  }

  /** A relation of `from` that leads to one model, or to the `wanted` one. */
  #step(from: Definition, name: string, wanted?: Definition): Link {
    if (!from.relations.has(name)) {
      const hint = didYouMean(name, from.relations.keys());
      this.#refuse(`${from.name} has no relation ${quoted(name)}.${hint}`);
    }
    const links = this.#lookup(from, name);
    const [link, other] = links.filter(({ target }) => !wanted || target.table === wanted.table);
    if (link && !other) return link;
    return this.#refuse(`${from.name}.${name} must lead to ${wanted?.name ?? 'one model'}.`);
  }

  #inverse(holder: Definition, name: string): Link {
    const link = this.#step(holder, name, this.#source);
    return link.sourceMark ? link : this.#refuse(`${holder.name}.${name} must be a morphTo.`);
  }

  #link(sourceKey: Attribute, target: Definition, targetKey: Attribute): Link {
    const { kind } = this.#relation;
    const many = kind.includes('Many');
    return { name: this.#name, kind, many, source: this.#source, sourceKey, target, targetKey };
  }

  #model(model: unknown, advice: string): Definition {
    return isModelClass(model) ? definitionOf(model) : this.#refuse(advice);
  }

  #key(on: Definition, chosen: string | undefined, option: string): Attribute {
    return chosen ? this.#column(on, chosen, option) : on.key;
  }

  #column(on: Definition, name: string, option: string): Attribute {
    return (
      on.attribute(name) ??
      on.attribute(snakeCase(name)) ??
      on.attribute(camelCase(name)) ??
      this.#refuse(`${on.noSuchColumn(name)} Add it, or name another with ${option}.`)
    );
  }

  #refuse(problem: string): never {
    throw invalidModel(`Relation ${this.#source.name}.${this.#name}: ${problem}`);
  }
}

function singular({ table }: Definition): string {
  return pluralize.singular(table.slice(table.lastIndexOf('.') + 1));
}

import { NeuronError } from '../../support/errors/neuron-error.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import type { ColumnKind, ColumnSpec } from '../columns/column.ts';
import { invalidModel } from '../errors.ts';
import { DECLARATION, type IndexOptions, type ModelClass } from '../is-model.ts';
import type { Relation } from '../relations/relation.ts';
import { Attribute } from './attribute.ts';

const UNSORTABLE: readonly ColumnKind[] = ['json', 'array', 'password'];

/** Everything about a model class that can be worked out once. */
export class Definition {
  readonly model: ModelClass;
  readonly name: string;
  readonly table: string;
  readonly attributes: readonly Attribute[];
  /** The columns of the primary key: one, several, or for a view none. */
  readonly keys: readonly Attribute[];
  /** What tells rows apart when they are sorted: the key, or else every column with an order. */
  readonly identifiers: readonly Attribute[];
  readonly createdAt: Attribute | undefined;
  readonly updatedAt: Attribute | undefined;
  readonly deletedAt: Attribute | undefined;
  readonly tenant: Attribute | undefined;
  readonly version: Attribute | undefined;
  /** The columns that have a keeper. */
  readonly kept: readonly Attribute[];
  readonly indexes: readonly IndexOptions[];
  readonly relations: ReadonlyMap<string, Relation>;
  readonly #byName = new Map<string, Attribute>();

  constructor(model: ModelClass) {
    const { table, columns, indexes, primaryKey } = model[DECLARATION];
    this.model = model;
    this.name = model.name || table;
    this.table = table;
    this.indexes = indexes;
    this.attributes = Object.entries(columns).map(([property, { spec }]) =>
      this.#addAttribute(property, spec),
    );
    for (const attribute of this.attributes) this.#byName.set(attribute.property, attribute);

    this.kept = this.attributes.filter(({ spec }) => spec.keeper);
    this.keys = this.attributes.filter(({ spec }) => spec.primary);
    if ((this.keys.length === 0) !== (primaryKey === false)) {
      throw invalidModel(
        `${this.name} needs either a primary key, such as column.id() or column.uuid().primary(), or the option { primaryKey: false }.`,
      );
    }
    if (this.keys.filter(({ spec }) => spec.autoIncrement).length > 1)
      throw invalidModel(`${this.name} can have only one column.id() or column.bigId().`);
    const sortable = this.attributes.filter(({ spec }) => !UNSORTABLE.includes(spec.kind));
    this.identifiers = this.keys.length > 0 ? this.keys : sortable;
    const withRole = (role: ColumnSpec['role']) =>
      this.attributes.find(({ spec }) => spec.role === role);
    this.createdAt = withRole('created');
    this.updatedAt = withRole('updated');
    this.deletedAt = withRole('deleted');
    const { tenant } = model[DECLARATION];
    this.tenant = tenant === undefined ? undefined : this.attribute(tenant);
    if (tenant !== undefined && !this.tenant)
      throw invalidModel(`In the option tenant: ${this.noSuchColumn(String(tenant))}`);
    this.version = withRole('version');

    this.relations = new Map(Object.entries((model as { relations?: object }).relations ?? {}));
    for (const name of this.relations.keys()) this.#guardRelation(name);
  }

  /** The key, for what can work only with a key of one column. */
  get key(): Attribute {
    const [key, second] = this.requireKeys();
    if (key && !second) return key;
    throw invalidModel(
      `The key of ${this.name} has several columns, so one column cannot refer to it. Name the column that is meant, with ownerKey or references('table.column').`,
    );
  }

  requireKeys(): readonly Attribute[] {
    if (this.keys.length > 0) return this.keys;
    throw invalidModel(
      `${this.name} has no primary key, so one row cannot be told from another. Choose rows with where(), or a relation's column with ownerKey.`,
    );
  }

  /** By its property, or by its name in the table. */
  attribute(name: string): Attribute | undefined {
    return this.#byName.get(name);
  }

  /** Hidden columns are never suggested, because the message may reach a visitor. */
  noSuchColumn(name: string): string {
    const visible = this.attributes.filter(({ spec }) => !spec.hidden);
    const hint = didYouMean(
      name,
      visible.map(({ property }) => property),
    );
    return `${this.name} has no column ${JSON.stringify(name.slice(0, 60))}.${hint}`;
  }

  #addAttribute(property: string, spec: ColumnSpec): Attribute {
    const attribute = new Attribute(this.name, property, spec);
    if (this.#byName.has(attribute.name)) {
      throw invalidModel(`${this.name} has two properties for the column "${attribute.name}".`);
    }
    this.#byName.set(attribute.name, attribute);
    return attribute;
  }

  /** Loading puts the relation on the instance, in front of this getter. */
  #guardRelation(name: string): void {
    const { prototype } = this.model;
    const isInherited = Object.getPrototypeOf(this.model).relations?.[name] !== undefined;
    if (this.attribute(name)?.property === name || (name in prototype && !isInherited)) {
      throw invalidModel(`${this.name} has a relation and another member named "${name}".`);
    }
    const message = `${this.name}.${name} is not loaded. Query with ${this.name}.with('${name}'), or call await load('${name}') on the model.`;
    Object.defineProperty(prototype, name, {
      configurable: true,
      get() {
        throw new NeuronError('E_RELATION_NOT_LOADED', message);
      },
    });
  }
}

const definitions = new WeakMap<object, Definition>();

/** Made on first use, because `static relations` does not exist yet when `model()` runs. */
export function definitionOf(model: object): Definition {
  let definition = definitions.get(model);
  if (!definition) {
    definition = new Definition(model as ModelClass);
    definitions.set(model, definition);
  }
  return definition;
}

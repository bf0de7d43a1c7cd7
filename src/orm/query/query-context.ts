import type { DialectName } from '../columns/column.ts';
import type { Engine } from '../connection/engine.ts';
import { InvalidQuery, quoted } from '../errors.ts';
import type { Attribute } from '../model/attribute.ts';
import type { Expression } from '../sql/statement.ts';
import { IDENTIFIER } from './checks.ts';
import type { QueryState, Source } from './query-state.ts';

export interface Operand {
  readonly value: Expression;
  /** How its values are encoded, when that is known. */
  readonly attribute?: Attribute;
  /** Worked out by the database, and not simply a column. */
  readonly isComputed?: boolean;
}

/** The names that one select can use. Every name from outside passes through here. */
export class QueryContext {
  readonly engine: Engine;
  readonly dialect: DialectName;
  readonly state: QueryState;
  readonly table: string;
  /** What the model's table is called in this select. */
  readonly alias: string;
  hasSubquery = false;
  /** Set when a column was named that only the database can check. */
  hasUncheckedColumn = false;
  readonly #outer: QueryContext | undefined;

  constructor(state: QueryState, engine: Engine, outer?: QueryContext) {
    this.engine = engine;
    this.dialect = engine.dialect;
    this.state = state;
    this.table = state.source?.table ?? state.definition.table;
    this.#outer = outer;
    const wanted = state.source?.alias ?? this.table.slice(this.table.lastIndexOf('.') + 1);
    this.alias = outer ? outer.freeAlias(wanted) : wanted;
    if (outer) outer.hasSubquery = true;
  }

  /** A subquery on a table that is in use needs another name for it. */
  freeAlias(wanted: string): string {
    return this.#uses(wanted) ? this.freeAlias(`${wanted}_`) : wanted;
  }

  own(attribute: Attribute): Operand {
    return { value: { table: this.alias, column: attribute.name }, attribute };
  }

  /** `title`, `posts.title` or `users.name`. */
  column(reference: string): Operand {
    const attribute = this.ownAttribute(reference);
    if (attribute) return this.own(attribute);
    const [qualifier, name] = split(reference);
    const source = qualifier === undefined ? undefined : this.joined(qualifier);
    if (!source) throw new InvalidQuery(this.state.definition.noSuchColumn(String(reference)));

    const joined = source.definition?.attribute(name);
    if (source.definition && !joined) throw new InvalidQuery(source.definition.noSuchColumn(name));
    if (!IDENTIFIER.test(name)) throw new InvalidQuery(`${quoted(reference)} is not a column.`);
    this.hasUncheckedColumn ||= !joined;
    return { value: { table: source.alias, column: joined?.name ?? name }, attribute: joined };
  }

  ownAttribute(reference: string): Attribute | undefined {
    const [qualifier, name] = split(reference);
    const isOwn = qualifier === undefined || this.isOwnTable(qualifier);
    return isOwn ? this.state.definition.attribute(name) : undefined;
  }

  isOwnTable(qualifier: string): boolean {
    return qualifier === this.alias || (qualifier === this.table && !this.joined(qualifier));
  }

  joined(alias: string): Source | undefined {
    return this.state.joins.find((join) => join.alias === alias);
  }

  #uses(alias: string): boolean {
    if (alias === this.alias || this.joined(alias)) return true;
    return this.#outer ? this.#outer.#uses(alias) : false;
  }
}

function split(reference: unknown): [qualifier: string | undefined, name: string] {
  if (typeof reference !== 'string') {
    throw new InvalidQuery(`A column is named by text, not by ${quoted(reference)}.`);
  }
  const dot = reference.indexOf('.');
  return dot < 0 ? [undefined, reference] : [reference.slice(0, dot), reference.slice(dot + 1)];
}

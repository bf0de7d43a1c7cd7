import { Forbidden, ModelNotFound, type Query } from 'neuron-mvc';
import {
  conditionsOf,
  type ModelClass,
  messageOf,
  modelOf,
  phrased,
  rowOf,
} from 'neuron-mvc/plugin';
import type { User } from './policy.ts';
import { invalidPolicy, type PolicySet } from './policy-set.ts';

type Rows = Query<unknown, unknown>;

/** `canUpdate` for the ability `update`. */
export type Abilities<Name extends string> = {
  readonly [Ability in Name as `can${Capitalize<Ability>}`]: boolean;
};

/** What one user may do. Every answer about a row comes from the database. */
export interface Access {
  /** The rows on which the user has an ability. No later `orWhere` reaches any other. */
  allowed<M extends ModelClass>(model: M, ability?: string): Query<M>;
  /** Asks about a stored record, or about a model for an ability such as `create`. */
  can(ability: string, subject: object): Promise<boolean>;
  /** Throws a 404 for a record that the user may not view, and a 403 for any other refusal. */
  authorize(ability: string, subject: object): Promise<void>;
  /** Adds a boolean to each row for each ability, in the same SQL: `canUpdate` for `update`. */
  withAbilities<M, Row, const Name extends string>(
    query: Query<M, Row>,
    ...abilities: Name[]
  ): Query<M, Row & Abilities<Name>>;
}

export class UserAccess implements Access {
  readonly #policies: PolicySet;
  readonly #user: User | undefined;
  readonly #justLoaded: readonly unknown[];

  /** The records that were `justLoaded` are known to exist, so a plain yes needs no query. */
  constructor(policies: PolicySet, user: unknown, justLoaded: readonly unknown[] = []) {
    if (user instanceof Promise) throw invalidPolicy('The user is a promise. Await it first.');
    this.#policies = policies;
    this.#user = (user || undefined) as User | undefined;
    this.#justLoaded = justLoaded;
  }

  allowed<M extends ModelClass>(model: M, ability = 'view'): Query<M> {
    const verdicts = this.#verdictsOnRows(classOf(model), ability);
    return within(allRows(model), verdicts) as Query<M>;
  }

  async can(ability: string, subject: object): Promise<boolean> {
    const model = classOf(subject);
    if (subject === model) return this.#canInGeneral(model, ability);
    if (!(subject instanceof model)) throw invalidPolicy('can() takes a record, and not a query.');
    const verdicts = this.#verdictsOnRows(model, ability);
    if (verdicts.includes(false)) return false;
    if (verdicts.every((each) => each === true) && this.#justLoaded.includes(subject)) return true;
    return within(rowOf(subject), verdicts).exists();
  }

  async authorize(ability: string, subject: object): Promise<void> {
    if (await this.can(ability, subject)) return;
    const model = classOf(subject);
    const isHidden =
      subject !== model && (ability === 'view' || !(await this.can('view', subject)));
    if (isHidden) throw new ModelNotFound(model.name);
    const error = new Forbidden('You are not allowed to do this.', { code: 'E_NOT_ALLOWED' });
    throw phrased(error, 'errors.not_allowed');
  }

  withAbilities<M, Row, const Name extends string>(
    query: Query<M, Row>,
    ...abilities: Name[]
  ): Query<M, Row & Abilities<Name>> {
    const model = classOf(query);
    if (typeof query.withMatch !== 'function') {
      throw invalidPolicy('withAbilities() takes a query. For one record, use can().');
    }
    const add = (rows: Rows, ability: string): Rows => {
      const allowed = this.allowed(model, ability);
      return rows.withMatch(
        `can${ability.replace(/^./, (first) => first.toUpperCase())}`,
        () => allowed,
      );
    };
    return abilities.reduce(add, query as Rows) as never;
  }

  /** A filter on `view` leaves a list to show. One on any other ability has no row to judge. */
  #canInGeneral(model: ModelClass, ability: string): boolean {
    const verdict = this.#verdict(model, ability);
    if (typeof verdict === 'boolean' || ability === 'view') return verdict !== false;
    throw invalidPolicy(
      `The rule ${model.name}.${ability} filters rows, so ask it about a record.`,
    );
  }

  #verdictsOnRows(model: ModelClass, ability: string): (boolean | Rows)[] {
    return [...new Set(['view', ability])].map((each) => this.#verdict(model, each));
  }

  #verdict(model: ModelClass, ability: string): boolean | Rows {
    const rule = this.#policies.rule(model, ability);
    if (this.#user === undefined && !rule.isForGuests) return false;
    try {
      const verdict: unknown = rule(this.#user as User, allRows(model) as never, this);
      if (typeof verdict === 'boolean') return verdict;
      // Left alone, its rejection would end the process.
      if (verdict instanceof Promise) verdict.catch(() => {});
      return conditionsOf(verdict, model);
    } catch (cause) {
      // Also a 400 of the query builder: the fault is the rule's, and not the visitor's.
      const reason = messageOf(cause);
      const message = `The rule ${model.name}.${ability} must give true, false or a filter on its rows, at once. ${reason}`;
      throw invalidPolicy(message, { cause });
    }
  }
}

function within(rows: Rows, verdicts: readonly (boolean | Rows)[]): Rows {
  return verdicts.reduce<Rows>((kept, verdict) => {
    if (verdict === true) return kept;
    return kept.scope((all) => (verdict ? all.where(() => verdict) : all.whereRaw('1 = 0')));
  }, rows);
}

function allRows(model: ModelClass): Rows {
  return (model as ModelClass & { query(): Rows }).query();
}

function classOf(subject: unknown): ModelClass {
  const model = modelOf(subject);
  if (model) return model;
  const kind =
    subject instanceof Promise ? 'a promise' : subject === null ? 'null' : typeof subject;
  throw invalidPolicy(
    `A policy is asked about a model or one of its records, and was given ${kind}.`,
  );
}

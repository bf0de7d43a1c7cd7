import type { Provided, Query } from 'neuron-mvc';
import type { ModelClass } from 'neuron-mvc/plugin';
import type { Access } from './access.ts';

/** The type that the application gives `user` in `Provided`. */
export type User = NonNullable<Provided['user']>;

/** All the rows, none of them, or those that a query keeps. */
type Verdict = boolean | Pick<Query<unknown, unknown>, 'get'>;

/** `access` answers for the same user, so that one rule can build on another. */
export type Rule<M = unknown, Who = User> = (user: Who, rows: Query<M>, access: Access) => Verdict;

export interface Policy {
  readonly model: ModelClass;
  readonly rules: Readonly<Record<string, Rule & { readonly isForGuests?: boolean }>>;
}

/**
 * The default export of a file in `app/policies/`: a rule for each ability. Every ability on a
 * record also needs `view`.
 *
 * ```ts
 * export default policy(Ticket, {
 *   view: (user, rows) => rows.where('teamId', user.teamId),
 *   update: (user, rows) => user.admin || rows.where('authorId', user.id),
 *   create: (user) => user.confirmed,
 * });
 * ```
 */
export function policy<M extends ModelClass>(
  model: M,
  rules: NoInfer<{ readonly view: Rule<M>; readonly [ability: string]: Rule<M> }>,
): Policy {
  return { model, rules: rules as Policy['rules'] };
}

/**
 * A rule that is asked about guests too, for whom `user` is undefined. Any other refuses them.
 *
 * ```ts
 * view: forGuests((user, rows) => user !== undefined || rows.where('published', true))
 * ```
 */
export function forGuests<M>(rule: Rule<M, User | undefined>): Rule<M> {
  return Object.assign(rule.bind(undefined), { isForGuests: true });
}

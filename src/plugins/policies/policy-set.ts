import { NeuronError } from 'neuron-mvc';
import {
  didYouMean,
  type ModelClass,
  modelOf,
  type PluginHost,
  type PluginModule,
} from 'neuron-mvc/plugin';
import type { Policy } from './policy.ts';

/** The policies of one application. */
export class PolicySet {
  readonly #byModel = new Map<unknown, Policy>();
  /** A file could not be read, so a policy that seems to be missing may not be. */
  isIncomplete = false;

  constructor(modules: readonly PluginModule[], problems: PluginHost['problems']) {
    for (const { file, exports } of modules) {
      const policy = exports.default as Policy;
      const mistake = this.#mistakeIn(policy);
      if (mistake) problems.error({ file }, mistake);
      else this.#byModel.set(policy.model, policy);
      this.isIncomplete ||= mistake !== undefined;
    }
  }

  /** A model that extends another has that one's policy, unless it has its own. */
  of(model: ModelClass | null): Policy | undefined {
    if (!model) return undefined;
    return this.#byModel.get(model) ?? this.of(Object.getPrototypeOf(model));
  }

  /** What is missing, if there is no such rule. */
  lack(model: ModelClass, ability: string): string | undefined {
    const { name } = model;
    const rules = this.of(model)?.rules;
    if (!rules) return `${name} has no policy. Run "neuron policy:generate ${name}".`;
    if (Object.hasOwn(rules, ability)) return undefined;
    const hint = didYouMean(String(ability), Object.keys(rules));
    return `the policy of ${name} has no ability "${ability}".${hint}`;
  }

  rule(model: ModelClass, ability: string): Policy['rules'][string] {
    const lack = this.lack(model, ability);
    if (lack) throw invalidPolicy(`Nothing can be allowed, because ${lack}`);
    return this.of(model)?.rules[ability] as Policy['rules'][string];
  }

  /** Whether a rule is written as `(user, rows) => …`, and so can be expected to filter. */
  takesRows(model: ModelClass, ability: string): boolean {
    const count = this.of(model)?.rules[ability]?.length ?? 0;
    // A rule such as `create` may name `rows` only to reach its third argument.
    return ability === 'view' ? count >= 2 : count === 2;
  }

  #mistakeIn(policy: Partial<Policy> | undefined): string | undefined {
    const { model, rules } = policy ?? {};
    if (!model || modelOf(model) !== model) {
      return 'its default export must be policy(Model, { view }), from neuron-mvc/policies.';
    }
    if (this.#byModel.has(model)) return `${model.name} has a policy already. Keep one.`;
    for (const [ability, rule] of Object.entries({ view: undefined, ...rules })) {
      if (!/^[a-z][a-zA-Z\d]*$/.test(ability))
        return `the ability "${ability}" must be in camelCase.`;
      if (typeof rule !== 'function')
        return `the policy of ${model.name} needs a function for "${ability}".`;
    }
    return undefined;
  }
}

export function invalidPolicy(message: string, options?: ErrorOptions): NeuronError {
  return new NeuronError('E_INVALID_POLICY', message, options);
}

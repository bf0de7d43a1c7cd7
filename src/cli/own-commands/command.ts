import type { Application } from '../../application/application.ts';
import type { Command, Invocation, Options } from '../command.ts';

export interface ApplicationCommand<O extends Options = Options>
  extends Pick<Command<O>, 'description' | 'arguments' | 'options'> {
  /** Whole command lines, for `--help`. */
  readonly examples?: readonly string[];
  /** The application is booted, and closed afterwards. Fail by throwing, or by giving `false`. */
  run(invocation: Invocation<O> & { readonly app: Application }): unknown;
}

/**
 * The default export of a file in `app/commands/`, whose path is its name.
 *
 * ```ts
 * // app/commands/posts/prune.ts is `neuron posts:prune`
 * export default command({
 *   description: 'Delete old drafts',
 *   options: { days: { type: 'number', description: 'Their least age', default: 30 } },
 *   async run({ app, options }) {},
 * });
 * ```
 */
export function command<const O extends Options>(
  declaration: ApplicationCommand<O>,
): ApplicationCommand<O> {
  return declaration;
}

import type { Application } from '../application.ts';
import type { Invocation, Options } from '../lifecycle/command-line.ts';

export interface CommandDeclaration<O extends Options = Options> {
  readonly description: string;
  /** Such as `<name> [fields...]`. */
  readonly arguments?: string;
  readonly options?: O;
  /** Whole command lines, for `--help`. */
  readonly examples?: readonly string[];
}

export interface ApplicationCommand<O extends Options = Options> extends CommandDeclaration<O> {
  /** The application is booted, and closed afterwards. Fail by throwing, or by giving `false`. */
  run(invocation: Invocation<O> & { readonly app: Application }): unknown;
}

/**
 * The default export of a file in `app/commands/`, whose path is its name; or one of the
 * `commands` of a plugin.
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

/** What is wrong with a command or a generator. `misshapen` is said of one that is none at all. */
export function commandMistake(
  declared: (CommandDeclaration & { readonly run: unknown }) | undefined,
  misshapen: string,
): string | undefined {
  if (typeof declared?.run !== 'function' || typeof declared.description !== 'string') {
    return misshapen;
  }
  const { options = {} } = declared;
  return 'config' in options || Object.values(options).some(({ short }) => short === 'c')
    ? 'every command has --config and -c already. Give this option another name.'
    : undefined;
}

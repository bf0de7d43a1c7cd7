import type { Invocation, Options } from '../application/lifecycle/command-line.ts';

/** What the program tells a command, which could not import it without a circle. */
export interface ProgramContext {
  /** Of the commands that hide an application's or a plugin's of the same name. */
  readonly builtInNames: readonly string[];
}

/**
 * A command of the `neuron` program. `--help` reads every declaration, so a declaration imports
 * nothing of the framework: `run` imports the work. It fails by throwing, or by giving `false`.
 */
export interface Command<O extends Options = Options> {
  readonly name: string;
  readonly description: string;
  /** Such as `<name> [fields...]`. */
  readonly arguments?: string;
  readonly options?: O;
  /** Whole command lines, for `--help`. */
  readonly examples: readonly string[];
  /** Gives way to an application's own. Any command that the first release lacked must. */
  readonly isOverridable?: boolean;
  run(invocation: Invocation<O> & ProgramContext): unknown;
}

/** Types `run` from the options. */
export function declareCommand<const O extends Options>(command: Command<O>): Command {
  return command as unknown as Command;
}

export const CONFIG_OPTION = {
  config: {
    type: 'string',
    short: 'c',
    description: 'The config folder; by default the nearest config/',
  },
} as const;

export const JSON_OPTION = {
  json: { type: 'boolean', short: 'j', description: 'Print JSON and nothing else' },
} as const;

export const FORCE_OPTION = {
  force: { type: 'boolean', short: 'f', description: 'Do not ask first' },
} as const;

import type { Command, Option } from 'commander';
import { kebabCase } from '../../support/text/naming.ts';
import { parseDecimal } from '../../support/text/scalars.ts';

interface OptionTypes {
  boolean: boolean;
  string: string;
  number: number;
  list: readonly string[];
  'boolean or string': boolean | string;
}

type OptionDeclaration = {
  [Type in keyof OptionTypes]: {
    /** A `list` may be given several times, and a `boolean or string` with or without a value. */
    readonly type: Type;
    readonly description: string;
    /** One letter. */
    readonly short?: string;
    readonly required?: boolean;
    readonly default?: OptionTypes[Type];
    readonly choices?: Type extends 'string' ? readonly string[] : never;
  };
}[keyof OptionTypes];

/** What a program accepts. The option `dryRun` is typed as `--dry-run`. */
export interface CommandLine {
  readonly name: string;
  readonly description?: string;
  /** Such as `<file> [others...]`. Without it, the program takes none. */
  readonly arguments?: string;
  readonly options?: Readonly<Record<string, OptionDeclaration>>;
}

type AlwaysSet =
  { type: 'boolean' | 'list' | 'boolean or string' } | { required: true } | { default: unknown };

type ValueOf<O> =
  | (O extends { choices: readonly (infer Choice)[] }
      ? Choice
      : O extends { type: keyof OptionTypes }
        ? OptionTypes[O['type']]
        : never)
  | (O extends AlwaysSet ? never : undefined);

export type OptionValues<C extends CommandLine> = {
  readonly [Name in keyof C['options']]: ValueOf<C['options'][Name]>;
};

export type Options = NonNullable<CommandLine['options']>;

/** What was typed after the name of a command. */
export interface Invocation<O extends Options = Options> {
  readonly options: OptionValues<{ name: string; options: O }>;
  readonly args: readonly string[];
}

export type Parsed =
  | { readonly options: Record<string, unknown>; readonly args: readonly string[] }
  /** The help, the version or a mistake has been printed. */
  | { readonly exitCode: number };

const USAGE_ERROR = 2;

export async function parseCommandLine(
  declared: CommandLine,
  version: string,
  argv: readonly string[],
): Promise<Parsed> {
  const commander = await import('commander');
  const command: Command = new commander.Command(declared.name)
    .description(declared.description ?? '')
    .showHelpAfterError(`Run "${declared.name} --help" to see the options.`)
    .exitOverride();
  if (declared.arguments) command.arguments(declared.arguments);
  const declarations = Object.entries(declared.options ?? {});
  const options = declarations.map(
    ([name, each]) => [name, toOption(commander, name, each)] as const,
  );
  for (const [, option] of options) command.addOption(option);
  if (!declared.options?.version) command.version(version, '--version');
  try {
    command.parse(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof commander.CommanderError)) throw error;
    return { exitCode: error.exitCode === 0 ? 0 : USAGE_ERROR };
  }
  const values = options.map(([name, option]) => {
    const empty = {
      boolean: false,
      'boolean or string': false,
      list: [],
      string: undefined,
      number: undefined,
    };
    const { type = 'string' } = declared.options?.[name] ?? {};
    return [name, command.getOptionValue(option.attributeName()) ?? empty[type]];
  });
  return { options: Object.fromEntries(values), args: command.args };
}

function toOption(
  commander: typeof import('commander'),
  name: string,
  { type, description, short, required, choices, default: fallback }: OptionDeclaration,
): Option {
  const value = {
    boolean: '',
    string: ' <text>',
    number: ' <number>',
    list: ' <item>',
    'boolean or string': ' [text]',
  }[type];
  const option = new commander.Option(
    `${short ? `-${short}, ` : ''}--${kebabCase(name)}${value}`,
    description,
  );
  // Commander would read `noCache` as the negation of an option `cache`.
  option.negate = false;
  if (choices) option.choices(choices);
  if (fallback !== undefined) option.default(fallback);
  if (type === 'list') {
    option.argParser<readonly string[]>((item, items) =>
      items === fallback ? [item] : [...items, item],
    );
  }
  if (type === 'number') {
    option.argParser((text) => {
      const number = parseDecimal(text);
      if (number === undefined) throw new commander.InvalidArgumentError('It must be a number.');
      return number;
    });
  }
  return option.makeOptionMandatory(required ?? false);
}

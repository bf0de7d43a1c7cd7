import { Settings } from '../../config/settings.ts';
import { kebabCase } from '../../support/text/naming.ts';
import {
  type ApplicationOptions,
  BaseApplication,
  type ConfiguredOptions,
} from './base-application.ts';
import { type CommandLine, type OptionValues, parseCommandLine } from './command-line.ts';

/**
 * A program with declared options, `--help` and `--version`.
 *
 * ```ts
 * const commandLine = {
 *   name: 'greet',
 *   options: { name: { type: 'string', description: 'Whom to greet', default: 'world' } },
 * } as const;
 *
 * class Greet extends CommandLineApplication<typeof commandLine> {
 *   override onRun() {
 *     console.log(`Hello, ${this.options.name}`);
 *   }
 * }
 * await new Greet(commandLine).run();
 * ```
 */
export abstract class CommandLineApplication<
  C extends CommandLine = CommandLine,
> extends BaseApplication {
  readonly #commandLine: CommandLine;
  #options = {};
  #args: readonly string[] = [];

  constructor(commandLine: C, options?: ApplicationOptions | ConfiguredOptions) {
    // To a class with no constructor of its own, boot gives its options in the first place.
    const fromBoot = (commandLine as ConfiguredOptions | undefined)?.settings instanceof Settings;
    super(fromBoot ? (commandLine as ConfiguredOptions) : options);
    this.#commandLine = fromBoot ? { name: kebabCase(new.target.name) } : commandLine;
  }

  /** @internal A program that ends by itself starts no background work of plugins. */
  override get started(): Promise<boolean> {
    return this.runsUntilStopped ? super.started : Promise.resolve(false);
  }

  /** The value of each declared option, from `onStart` on. */
  get options(): OptionValues<C> {
    return this.#options as OptionValues<C>;
  }

  /** The arguments that are not options. */
  get args(): readonly string[] {
    return this.#args;
  }

  /** No hook runs after `--help`, `--version` or a mistake in the arguments, which exits with 2. */
  override async run(argv: readonly string[] = process.argv.slice(2)): Promise<boolean> {
    const parsed = await parseCommandLine(this.#commandLine, this.version, argv);
    if ('exitCode' in parsed) {
      await this.close();
      process.exitCode ||= parsed.exitCode;
      return parsed.exitCode === 0;
    }
    this.#options = parsed.options;
    this.#args = parsed.args;
    return super.run(argv);
  }
}

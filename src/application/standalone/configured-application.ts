// biome-ignore-all lint/suspicious/noUnsafeDeclarationMerging: boot defines what they declare
import type { Settings } from '../../config/settings.ts';
import { EnvironmentSource } from '../../config/sources/environment-source.ts';
import type { Synth } from '../../dto/synth/synth.ts';
import type { AppMembers } from '../../http/application-context.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { BaseApplication, type ConfiguredOptions } from '../lifecycle/base-application.ts';
import type { CommandLine } from '../lifecycle/command-line.ts';
import { CommandLineApplication } from '../lifecycle/command-line-application.ts';
import { BootedMembers, mixIn } from '../members.ts';
import { isSettingSource } from './configuration.ts';

interface Configured extends BootedMembers, AppMembers {
  readonly settings: Settings;
  readonly environment: string;
  /** Carries values into jobs and to other instances. Register your own types with it. */
  readonly synth: Synth;
}

export interface ConfiguredApplication extends Configured {}

/**
 * An application without a web server that has settings, listeners, plugins, initializers and a
 * database. Boot it from a config folder, or construct it with a source of settings.
 *
 * ```ts
 * class Importer extends ConfiguredApplication {
 *   override async onRun() {
 *     await importFeed(this.settings.require<string>('feed', 'url'));
 *   }
 * }
 * await dispatch(await boot('config', { application: Importer }));
 * ```
 */
export abstract class ConfiguredApplication extends BaseApplication {
  static {
    mixIn(ConfiguredApplication.prototype, BootedMembers.prototype);
  }

  constructor(options?: ConfiguredOptions) {
    super(withSource(options));
  }
}

// biome-ignore lint/correctness/noUnusedVariables: it must repeat the parameter of the class
export interface ConfiguredCommandLineApplication<C extends CommandLine = CommandLine>
  extends Configured {}

/** A `CommandLineApplication` that has all that a `ConfiguredApplication` has. */
export abstract class ConfiguredCommandLineApplication<
  C extends CommandLine = CommandLine,
> extends CommandLineApplication<C> {
  static {
    mixIn(ConfiguredCommandLineApplication.prototype, BootedMembers.prototype);
  }

  constructor(commandLine: C, options?: ConfiguredOptions) {
    super(commandLine, withSource(options));
  }
}

function withSource(options: ConfiguredOptions = {}): ConfiguredOptions {
  const { settings = new EnvironmentSource() } = options;
  if (isSettingSource(settings) && !isSettingSource(options)) return { ...options, settings };
  const message =
    "Give a source of settings, as in { settings: new YamlSource('app.yaml') } or { settings: new MemorySource({ … }) }.";
  throw new NeuronError('E_INVALID_ARGUMENT', message);
}

import { BUILT_IN_PLUGINS } from '../../application/plugins/built-in.ts';
import type { PluginGenerator } from '../../application/plugins/generator.ts';
import { importPlugin } from '../../application/plugins/import-plugin.ts';
import type { Plugin } from '../../application/plugins/plugin.ts';
import type { Project } from '../../application/project.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { Command } from '../command.ts';
import { GENERATOR_OPTIONS } from '../commands/generate/declare.ts';
import { bootingCommand, describeCommand } from '../own-commands/load.ts';
import { printJson } from '../terminal.ts';

/** The commands and generators of the plugins that are on. */
export function pluginCommands({ plugins, configDir }: Project): Command[] {
  return plugins.all.flatMap((plugin) => [
    ...Object.entries(plugin.commands ?? {}).map(([name, declared]) =>
      printingJson(bootingCommand(name, declared, configDir)),
    ),
    ...Object.entries(plugin.generators ?? {}).map(([name, declared]) =>
      generatingCommand(name, declared, plugin),
    ),
  ]);
}

/** A generator of a built-in plugin that is off, which it then turns on. Its other commands refuse. */
export async function dormantCommand(name: string, project: Project): Promise<Command | undefined> {
  for (const builtIn of BUILT_IN_PLUGINS) {
    const { plugin } = await importPlugin(builtIn, project);
    const generator = Object.entries(plugin.generators ?? {}).find(([own]) => own === name)?.[1];
    if (generator) return generatingCommand(name, generator, plugin);
    if (Object.hasOwn(plugin.commands ?? {}, name)) {
      const message = `"${name}" is a command of the plugin "${builtIn}". Add it to system.plugins.`;
      throw new NeuronError('E_MISSING_SETTING', message);
    }
  }
  return undefined;
}

/** Under `--json`, whatever a command prints goes to standard error, so it returns its result. */
function printingJson(command: Command): Command {
  return {
    ...command,
    async run(invocation) {
      const result = await command.run(invocation);
      if (invocation.options.json === true && typeof result === 'object') printJson(result);
      return result;
    },
  };
}

function generatingCommand(name: string, declared: PluginGenerator, plugin: Plugin): Command {
  return {
    ...describeCommand(name, declared, GENERATOR_OPTIONS),
    async run({ options, args }) {
      const { runGenerator } = await import('../commands/generate/generate.ts');
      const { generatorFiles } = await import('./generator-files.ts');
      await runGenerator(options, (target) => {
        const files = generatorFiles(target);
        files.turnOn(...(plugin.requires ?? []), plugin.name);
        return declared.run({ options, args, files });
      });
    },
  };
}

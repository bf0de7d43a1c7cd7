import { dirname } from 'node:path';
import type { Options } from '../../application/lifecycle/command-line.ts';
import { importModule } from '../../application/loading/import-module.ts';
import {
  type ApplicationCommand,
  type CommandDeclaration,
  commandMistake,
} from '../../application/plugins/command.ts';
import { ProblemsError } from '../../support/errors/problems.ts';
import { CONFIG_OPTION, type Command } from '../command.ts';
import { loadSources } from '../load-sources.ts';
import type { OwnCommand } from './find.ts';

export async function loadOwnCommand({ name, file, configDir }: OwnCommand): Promise<Command> {
  await loadSources(dirname(configDir));
  const declared = (await importModule(file)).default as ApplicationCommand;
  const message = commandMistake(
    declared,
    'a command must export as its default command({ description, run }).',
  );
  if (message) throw new ProblemsError('E_BOOT', [{ file, message }]);
  return bootingCommand(name, declared, configDir);
}

/** A command that runs with the application booted. */
export function bootingCommand(
  name: string,
  declared: ApplicationCommand,
  configDir: string,
): Command {
  return {
    ...describeCommand(name, declared, CONFIG_OPTION),
    async run({ options, args }) {
      const { withApplication } = await import('../with-application.ts');
      return withApplication(configDir, ({ app }) => declared.run({ options, args, app }));
    },
  };
}

export function describeCommand(
  name: string,
  { description, options, examples = [`neuron ${name}`], ...declared }: CommandDeclaration,
  commonOptions: Options,
): Omit<Command, 'run'> {
  return {
    name,
    description: description.replace(/\.$/, ''),
    arguments: declared.arguments,
    options: { ...options, ...commonOptions },
    examples,
  };
}

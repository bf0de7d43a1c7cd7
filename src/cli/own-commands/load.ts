import { dirname } from 'node:path';
import { importModule } from '../../application/loading/import-module.ts';
import { ProblemsError } from '../../support/errors/problems.ts';
import { CONFIG_OPTION, type Command } from '../command.ts';
import { loadSources } from '../load-sources.ts';
import type { ApplicationCommand } from './command.ts';
import type { OwnCommand } from './find.ts';

export async function loadOwnCommand({ name, file, configDir }: OwnCommand): Promise<Command> {
  const refuse = (message: string): never => {
    throw new ProblemsError('E_BOOT', [{ file, message }]);
  };
  await loadSources(dirname(configDir));
  const declared = (await importModule(file)).default as ApplicationCommand | undefined;
  if (typeof declared?.run !== 'function' || typeof declared.description !== 'string') {
    return refuse('a command must export as its default command({ description, run }).');
  }
  const { description, options = {}, examples = [`neuron ${name}`] } = declared;
  if ('config' in options || Object.values(options).some(({ short }) => short === 'c')) {
    refuse('every command has --config and -c already. Give this option another name.');
  }
  return {
    name,
    description: description.replace(/\.$/, ''),
    arguments: declared.arguments,
    options: { ...options, ...CONFIG_OPTION },
    examples,
    async run({ builtInNames: _, ...invocation }) {
      const { withApplication } = await import('../with-application.ts');
      return withApplication(configDir, (app) => declared.run({ ...invocation, app }));
    },
  };
}

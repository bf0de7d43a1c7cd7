import { join } from 'node:path';
import { expect, it } from 'vitest';
import { projectRoot } from '../../helpers/machine.ts';
import { runNeuron } from '../../helpers/run-neuron.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

const neuron = (args: string[], env = {}) =>
  runNeuron(projectRoot, [...args, '--config', 'examples/conduit/config'], { env });

it('has route types that match its routes', { timeout: 60_000 }, async () => {
  expect(await neuron(['types', '--check'])).toMatchObject({ code: 0 });
});

it('has migrations that match its models', { timeout: 60_000 }, async () => {
  const env = { DATABASE_URL: `sqlite:${join(tempFolder({}), 'conduit.db')}` };
  expect(await neuron(['db:migrate'], env)).toMatchObject({ code: 0 });
  const { stderr } = await neuron(['db:sync', '--dry-run'], env);
  expect(stderr).toContain('The database matches the models.');
});

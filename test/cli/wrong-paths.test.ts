import { expect, test } from 'vitest';
import { appFolder } from '../helpers/boot-app.ts';
import { runNeuron } from '../helpers/run-neuron.ts';

test.for([
  ['check --config notes.txt/config', /^There is no config folder at .*config\.\n$/],
  ['types --output notes.txt/types.ts', /^notes.txt.types.ts cannot be written: .*\n$/],
] as const)('%s says in one line what is wrong', { timeout: 60_000 }, async ([line, message]) => {
  const { code, stderr } = await runNeuron(appFolder({ 'notes.txt': '' }), line.split(' '));
  expect(code).toBe(1);
  expect(stderr).toMatch(message);
});

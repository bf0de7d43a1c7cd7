import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectRoot } from '../helpers/machine.ts';
import { runNeuron } from '../helpers/run-neuron.ts';
import { tempFolder } from '../helpers/temp-folder.ts';

describe('the sources of the demo', { timeout: 90_000 }, () => {
  it('have current route types; if not, run `npx neuron types`', async () => {
    const { code, stderr } = await runNeuron(projectRoot, ['types', '--check']);
    expect(code, stderr).toBe(0);
  });

  it('pass `neuron check` with no warning', async () => {
    const { code, stdout, stderr } = await runNeuron(projectRoot, ['check']);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(stdout).not.toMatch(/warning/i);
  });

  it('have migrations that give just the tables of the models', async () => {
    const env = { DATABASE_URL: `sqlite:${join(tempFolder(), 'app.db')}` };
    const difference = () => runNeuron(projectRoot, ['db:sync', '--dry-run'], { env });
    expect((await difference()).stdout).toMatch(/create table/i);
    await runNeuron(projectRoot, ['db:migrate'], { env });
    expect(await difference()).toMatchObject({ code: 0, stdout: '' });
  });
});

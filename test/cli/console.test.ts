import { describe, expect, it } from 'vitest';
import { appFolder } from '../helpers/boot-app.ts';
import { runNeuron } from '../helpers/run-neuron.ts';

const piped = (input: string) => runNeuron(appFolder({}), ['console'], { input });

describe('lines piped to neuron console', { timeout: 60_000 }, () => {
  it.for(['throw "boom"', 'await Promise.reject("boom")'])('stop at %s', async (line) => {
    const { stdout, stderr, code } = await piped(`1 + 1\n${line}\n3 + 3\n`);
    expect([code, stdout]).toEqual([1, '2\n']);
    expect(stderr).toContain('boom');
  });

  it('go on after a statement of several lines, and after an error that is only a value', async () => {
    const { stdout, code } = await piped('const a = [\n20,\n];\nnew Error("kept")\na[0] + 22\n');
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Error: kept[\s\S]*\n42\n$/);
  });

  it('fail when they end inside a statement', async () => {
    const { stderr, code } = await piped('console.log(\n1\n');
    expect([code, stderr]).toEqual([1, 'The input ended inside a statement, which did not run.\n']);
  });
});

import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { projectRoot } from '../../helpers/machine.ts';

/** Asks V8 itself, in a new process, after `source` has run. */
function stringsAreFastAfter(source: string) {
  const script = `${source}; console.log(eval('%HasFastProperties(String.prototype)'));`;
  const flags = ['--allow-natives-syntax', '--input-type=module', '--eval', script];
  return execFileSync(process.execPath, flags, { cwd: projectRoot }).toString().trim() === 'true';
}

it('leaves the string methods of the process fast', () => {
  expect(stringsAreFastAfter(`await import('neuron-mvc')`)).toBe(true);
});

it('leaves them fast after it has loaded the Redis client', () => {
  const source = `const { clientFactory } = await import('./dist/src/support/redis/client.js');
    await clientFactory({ cluster: [], sentinels: [] })`;
  expect(stringsAreFastAfter(source)).toBe(true);
});

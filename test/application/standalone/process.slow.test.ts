import { expect, it } from 'vitest';
import { startScript } from '../../helpers/start-script.ts';

const script = (start: string) => `
  import { createRequire } from 'node:module';
  import { Application, boot, ConfiguredApplication } from 'neuron-mvc';
  class Worker extends ConfiguredApplication {}
  ${start};
  const loaded = Object.keys(createRequire(import.meta.url).cache);
  console.log('fastify:', loaded.some((file) => /node_modules.fastify\\b/.test(file)));`;

it.each([
  ["await (await boot('config', { application: Worker })).run()", false],
  ['await new Worker().run()', false],
  ["await (await boot('config', { application: Application })).close()", true],
])('after %s, Fastify is loaded: %s', async (start, isLoaded) => {
  const [, answer] = await startScript(script(start)).printed(/fastify: (\w+)\n/);
  expect(answer).toBe(String(isLoaded));
});

it('stays up with nothing to do, until it is stopped', async () => {
  const script = startScript(`
    import { ConfiguredApplication } from 'neuron-mvc';
    class Idle extends ConfiguredApplication {
      get runsUntilStopped() { return true; }
      onRun() { setTimeout(() => process.kill(process.pid, 'SIGTERM'), 200).unref(); }
    }
    console.log('succeeded:', await new Idle().run());`);
  expect((await script.printed(/succeeded: (\w+)\n/))[1]).toBe('true');
});

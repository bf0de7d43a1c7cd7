import { expect, it } from 'vitest';
import { runNeuron, startNeuron } from '../../helpers/run-neuron.ts';
import { openStream, ROOMS, SOON, serveLive } from './live-app.ts';

const EACH = 400;

it('loses and repeats no event when commands and a job publish at once', {
  timeout: 120_000,
}, async () => {
  const { app, url } = await serveLive(
    {},
    {
      ...ROOMS,
      'config/neuron.yaml':
        'system: { plugins: [live, jobs] }\ndatabase: { url: "sqlite:storage/app.db" }',
      'app/commands/shout.js': `import { existsSync, writeFileSync } from 'node:fs';
      import { setTimeout as sleep } from 'node:timers/promises';
      import { command } from 'neuron-mvc';
      export default command({
        description: 'Publishes, once the others are ready to.',
        async run({ app }) {
          writeFileSync(process.env.WHO, '');
          while (!['a', 'b', 'c'].every((name) => existsSync(name))) await sleep(1);
          for (let n = 0; n < ${EACH}; n++) await app.live.publish('room:1', [process.env.WHO, n]);
        },
      });`,
      'app/jobs/shout.js': `import { job } from 'neuron-mvc/jobs';
      export default job({ run: (_input, { app }) => app.live.publish('room:1', ['job', 0]) });`,
    },
    { settings: { system: { plugins: ['live', 'jobs'] } } },
  );
  await app.migrate();
  await (app as any).jobs.enqueue((await import(`${app.basePath}/app/jobs/shout.js`)).default);
  const stream = await openStream(`${url}/rooms/1/events`);

  const worker = startNeuron(app.basePath, ['jobs:work']);
  const runs = await Promise.all(
    ['a', 'b', 'c'].map((WHO) => runNeuron(app.basePath, ['shout'], { env: { WHO } })),
  );
  expect(runs).toMatchObject(Array(3).fill({ code: 0, stderr: '' }));
  await expect.poll(() => stream.events.length, SOON).toBe(3 * EACH + 1);
  const from = (name: string) => stream.events.filter(([who]) => who === name).map(([, n]) => n);
  for (const name of 'abc') expect(from(name)).toEqual([...Array(EACH).keys()]);
  expect(from('job')).toEqual([0]);
  worker.process.kill('SIGTERM');
  expect(await worker.ended).toMatchObject({ code: 0 });
});

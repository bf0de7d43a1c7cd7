import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { answerOf, compare } from '../harness/compare.js';
import { median, printTable, whole } from '../harness/report.js';

const path = '/users/42';

export async function start(stage, options) {
  await stage.securityHeaders();
  const starters = {
    'Fastify by hand': () => stage.peer('fastify'),
    'neuron-mvc': () => stage.neuron(),
    'neuron-mvc, 100 routes': withRoutes(stage, 100),
    'neuron-mvc, 1,000 routes': withRoutes(stage, 1000),
  };
  const times = Object.keys(starters).map(() => []);
  for (let round = 0; round < options.rounds; round++) {
    for (const [index, starter] of Object.values(starters).entries()) {
      const began = performance.now();
      const server = await starter();
      assert.equal((await answerOf({ server, path })).status, 200);
      times[index].push(performance.now() - began);
      await server.stop();
    }
  }
  const rows = Object.keys(starters).map((name, index) => [
    name,
    whole(median(times[index])),
    `${whole(Math.min(...times[index]))}–${whole(Math.max(...times[index]))}`,
    `${(median(times[index]) / median(times[0])).toFixed(2)}×`,
  ]);
  printTable(['Start to first answer', 'ms', 'Spread', 'Ratio'], rows);

  const contenders = [];
  for (const [name, starter] of Object.entries(starters).slice(2))
    contenders.push({ name, server: await starter(), path });
  await compare('JSON among many routes', contenders, options);
}

function withRoutes(stage, count) {
  const app = `neuron-${count}`;
  cpSync(join(stage.folder, 'neuron'), join(stage.folder, app), { recursive: true });
  const lines = readFileSync(join(stage.folder, app, 'config/routes.yaml'), 'utf8')
    .trimEnd()
    .split('\n');
  for (let n = lines.length; n <= count; n++) {
    lines.push(
      `  page_${n}: { route: '/section-${n % 40}/page-${n}/{id}', controller: BenchController@user }`,
    );
  }
  stage.write(`${app}/config/routes.yaml`, lines.join('\n'));
  return () => stage.neuron({}, app);
}

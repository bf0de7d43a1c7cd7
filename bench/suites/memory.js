import { load } from '../harness/load.js';
import { printTable, whole } from '../harness/report.js';
import { WORKLOADS } from './peers.js';

const REQUESTS = 1_000_000;
const SAMPLES = 5;
const MOST_SECONDS = 300;
const PEAK_SECONDS = 15;

export async function memory(stage) {
  await peaks(stage);
  await growth(stage);
}

/** Node 24 lets the young generation grow to 64 MB a half, where Node 20 stops at 16. */
async function peaks(stage) {
  const rows = [];
  for (const flag of ['', '--max-semi-space-size=16']) {
    const env = { NODE_OPTIONS: flag };
    const sizes = [];
    for (const server of [await stage.peer('fastify', env), await stage.neuron(env)]) {
      for (const request of Object.values(WORKLOADS))
        await load({ server, ...request }, PEAK_SECONDS);
      sizes.push(server.peakMemory());
      await server.stop();
    }
    const ratio = `${(sizes[1] / sizes[0]).toFixed(2)}×`;
    rows.push([flag ? `\`${flag}\`` : 'No flag', ...sizes.map(whole), ratio]);
  }
  printTable(['Peak MB', 'Fastify by hand', 'neuron-mvc', 'Ratio'], rows);
}

/** Each request has a URL and a client address that no other has. */
async function growth(stage) {
  const rows = [];
  for (const [name, path] of [
    ['A plain route', '/users/'],
    ['Page cache and a limit in memory', '/churn/'],
  ]) {
    const server = await stage.neuron({ SERVER_TRUST_PROXY: true, RATE_LIMIT_STORAGE: 'memory' });
    const samples = [];
    let sent = 0;
    for (let second = 0; second < MOST_SECONDS && samples.length < SAMPLES; second++) {
      // The step leaves room for requests that were made but not answered.
      sent += (await load({ server, path, distinctFrom: sent + second * 1000 }, 1)).requests;
      if (sent >= (REQUESTS / SAMPLES) * (samples.length + 1)) samples.push(server.memory());
    }
    rows.push([name, ...samples.map(whole)]);
    await server.stop();
  }
  const marks = Array.from({ length: SAMPLES }, (_, index) =>
    whole((REQUESTS / SAMPLES) * (index + 1)),
  );
  printTable(['MB after so many distinct URLs and addresses', ...marks], rows);
}

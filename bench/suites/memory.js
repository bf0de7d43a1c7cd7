import { load } from '../harness/load.js';
import { printTable, whole } from '../harness/report.js';

const REQUESTS = 1_000_000;
const SAMPLES = 5;
const MOST_SECONDS = 300;

/** Each request has a URL and a client address that no other has. */
export async function memory(stage) {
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

// One process of the jobs scenario. It works, and enqueues until its standard input ends.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { boot, transaction } from '../../../dist/src/index.js';
import { runWithoutListening } from '../../../dist/src/plugin.js';
import { job } from '../../../dist/src/plugins/jobs/index.js';

const PAUSE_MS = 20;

const app = await boot(new URL('config', import.meta.url));
const insert = (table, row) => app.database.kysely.insertInto(table).values(row).execute();
await app.migrate();

function declare(name, transactional, milliseconds) {
  const declared = job({
    transactional,
    attempts: 100,
    backoff: () => 0.1,
    async run(text, { attempt }) {
      await insert('runs', { text, attempt });
      // A kill here comes after the work and before its completion.
      await sleep(milliseconds);
    },
  });
  app.jobs.register(name, declared);
  return (text) => app.jobs.enqueue(declared, text);
}

const note = declare('note', false, 100);
const pay = app.settings.get('jobs', 'driver') === 'database' && declare('pay', true, 5);
const order = (enqueue) => (text) =>
  transaction(() => insert('orders', { text }).then(() => enqueue(text)));
const undo = (text) => transaction(() => note(text).then(() => Promise.reject(new Error('Undo'))));
const WAYS = [
  ['alone', note],
  ['ordered', order(note)],
  ['undone', undo],
  ...(pay
    ? [
        ['once', pay],
        ['once', order(pay)],
      ]
    : []),
];

void runWithoutListening(app);
process.stdin.resume();
for (let count = 0; !process.stdin.readableEnded; count++) {
  const [kind, enqueue] = WAYS[count % WAYS.length];
  const text = `${kind} ${randomUUID()}`;
  // What fails was not acknowledged, and may or may not have been stored.
  await enqueue(text).then(
    () => console.log(`Acknowledged ${text}`),
    (error) => kind === 'undone' || console.error(`Not enqueued: ${error.message}`),
  );
  await sleep(PAUSE_MS);
}

const outbox = app.database.kysely.selectFrom('neuron_job_outbox').select('id');
const isEmpty = async () =>
  !(await outbox.executeTakeFirst()) && (await app.jobs.list()).length === 0;
// Twice in a row, because a job that changes its state between two reads is missed by both.
for (let times = 0; times < 2; times = (await isEmpty().catch(() => false)) ? times + 1 : 0) {
  await sleep(200);
}
console.log('Empty');

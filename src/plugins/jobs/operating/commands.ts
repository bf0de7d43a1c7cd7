import { type Application, command, NeuronError } from 'neuron-mvc';
import { runWithoutListening } from 'neuron-mvc/plugin';
import { type JobState, MAX_LISTED, STATES } from '../drivers/driver.ts';
import { partsOf } from '../parts.ts';
import { jobRows, queueRows, type Rows } from './rows.ts';

const EXAMPLE_ID = '019b4f3e-7c1a-7d52-9e0b-3f6a2c8d1e47';

export const commands = {
  'jobs:work': command({
    description: 'Run jobs and schedules until stopped, with no web server',
    arguments: '[queues...]',
    examples: ['neuron jobs:work', 'neuron jobs:work mail reports'],
    run({ app, args }) {
      const parts = partsOf(app);
      const mistake = args.map((queue) => parts.catalogue.queueMistake(queue)).find(Boolean);
      if (mistake) refuse(`jobs:work ${mistake}`);
      parts.worked = args.length > 0 ? [...new Set(args)] : Object.keys(parts.settings.queues);
      console.log(`Working on ${parts.worked.join(', ')}`);
      return runWithoutListening(app);
    },
  }),

  'jobs:list': command({
    description: 'List the queues, and the jobs that have failed or not yet ended',
    options: {
      state: { type: 'string', description: `Only jobs in this state: ${STATES.join(', ')}` },
      queue: { type: 'string', description: 'Only the jobs of this queue' },
      limit: { type: 'number', description: 'The most jobs to list', default: 50 },
      json: { type: 'boolean', description: 'Print JSON, with inputs and whole errors' },
    },
    examples: ['neuron jobs:list', 'neuron jobs:list --state failed --json'],
    async run({ app, options: { state, queue, limit, json } }) {
      const filter = { state: state as JobState | undefined, queue, limit, inputs: Boolean(json) };
      const jobs = await app.jobs.list(filter);
      const queues = await app.jobs.queues();
      if (!json) return console.log([queueRows(queues), jobRows(jobs)].map(columns).join('\n\n'));
      const plain = jobs.map((job) => ({ ...job, input: app.synth.dehydrate(job.input ?? null) }));
      return { queues, jobs: plain };
    },
  }),

  'jobs:retry': changeCommand('retry', {
    description: 'Start failed jobs afresh, or delayed ones early',
    done: 'Retried',
    missing: 'No failed or delayed job has the id',
  }),

  'jobs:discard': changeCommand('discard', {
    description: 'Remove jobs that are not running',
    done: 'Discarded',
    missing: 'No job that is not running has the id',
  }),
};

function changeCommand(
  change: 'retry' | 'discard',
  { description, done, missing }: Record<'description' | 'done' | 'missing', string>,
) {
  return command({
    description,
    arguments: '[ids...]',
    options: { failed: { type: 'boolean', description: `The failed jobs, up to ${MAX_LISTED}` } },
    examples: [`neuron jobs:${change} ${EXAMPLE_ID}`, `neuron jobs:${change} --failed`],
    async run({ app, args, options }) {
      if (args.length > 0 === Boolean(options.failed)) refuse('Give either ids or --failed.');
      const ids = options.failed ? await failedIds(app) : args;
      let changed = 0;
      for (const id of ids) {
        if (await app.jobs[change](id)) changed++;
        else console.error(`${missing} ${id}.`);
      }
      console.log(`${done} ${changed} ${changed === 1 ? 'job' : 'jobs'}.`);
      return changed === ids.length;
    },
  });
}

async function failedIds(app: Application): Promise<string[]> {
  const failed = await app.jobs.list({ state: 'failed', limit: MAX_LISTED, inputs: false });
  return failed.map(({ id }) => id);
}

/** An error may quote a user, whose text must not steer the terminal. */
function columns(rows: Rows): string {
  if (rows.length === 1) return 'No jobs.';
  const cells = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, '\uFFFD')));
  const widths = cells.reduce<number[]>(
    (widest, row) => row.map((cell, index) => Math.max(cell.length, widest[index] ?? 0)),
    [],
  );
  const line = (row: string[]) => row.map((cell, index) => cell.padEnd(widths[index] ?? 0));
  return cells.map((row) => line(row).join('  ').trimEnd()).join('\n');
}

function refuse(message: string): never {
  throw new NeuronError('E_INVALID_ARGUMENT', message);
}

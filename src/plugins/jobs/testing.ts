import { type Application, NeuronError } from 'neuron-mvc';
import type { DatabaseDriver } from './drivers/database/database-driver.ts';
import { MAX_LISTED } from './drivers/driver.ts';
import type { Job } from './job.ts';
import type { ListedJob } from './listing.ts';
import { type Parts, partsOf } from './parts.ts';
import { Attempt } from './running/attempt.ts';

/** No job runs in a test until the test says so. */
export interface TestJobs {
  /** The jobs that wait or are delayed: all, or those of one kind. */
  pending<Given, Input>(job?: Job<Given, Input>): Promise<ListedJob[]>;
  /**
   * Runs the due jobs one by one, and those that they enqueue, and gives their names. With `delayed`,
   * the jobs that are delayed at the call count as due. Rejects with the first error of a job.
   */
  run(options?: { readonly delayed?: boolean }): Promise<string[]>;
}

const MAX_RUNS = 1000;

export function testJobs(app: Application): TestJobs {
  const parts = partsOf(app);
  return {
    async pending(job) {
      const name = job && parts.catalogue.of(job).name;
      const waiting = await app.jobs.list({ state: 'waiting', limit: MAX_LISTED });
      const delayed = await app.jobs.list({ state: 'delayed', limit: MAX_LISTED });
      return [...waiting, ...delayed].filter((each) => !name || each.name === name);
    },
    async run({ delayed = false } = {}) {
      if (parts.settings.driver !== 'database') refuse('jobs.run() needs jobs.driver: database.');
      const early = delayed ? await app.jobs.list({ state: 'delayed', limit: MAX_LISTED }) : [];
      for (const { id } of early) await app.jobs.retry(id);
      const names: string[] = [];
      for (let name = await runNext(parts); name; name = await runNext(parts)) {
        if (names.push(name) > MAX_RUNS)
          refuse(`More than ${MAX_RUNS} jobs ran. Does "${name}" enqueue itself?`);
      }
      return names;
    },
  };
}

async function runNext({ driver, runner, settings }: Parts): Promise<string | undefined> {
  const { table } = driver as DatabaseDriver;
  await table.release('delayed');
  for (const queue of Object.keys(settings.queues)) {
    const [claim] = await table.claim(queue, 1);
    if (!claim) continue;
    const outcome = await runner.run(claim, new Attempt());
    if (outcome.kind === 'finished') return table.finish([claim]).then(() => claim.name);
    await table.setBack(claim, outcome);
    throw outcome.cause;
  }
  return undefined;
}

function refuse(message: string): never {
  throw new NeuronError('E_TEST', message);
}

import type { JobType, Queue } from 'bullmq';
import { hasEnded, type JobState, type Listing, type StoredJob } from '../driver.ts';
import { attemptsOf, type BullJob, type Data, PRIORITY_OFFSET } from './bull-jobs.ts';

export const BULL_STATES = {
  waiting: ['waiting', 'prioritized'],
  delayed: ['delayed'],
  running: ['active'],
  failed: ['failed'],
  finished: ['completed'],
} as const satisfies Record<JobState, JobType[]>;

/** BullMQ gives a job only with its payload. */
const READ_AT_ONCE = 25;

export async function listQueue(
  queue: Queue<Data>,
  name: string,
  listing: Listing,
): Promise<StoredJob[]> {
  const read = async (id: string): Promise<StoredJob[]> => {
    const [type, job] = await Promise.all([queue.getJobState(id), queue.getJob(id)]);
    const state = listing.states.find((each) => BULL_STATES[each].some((its) => its === type));
    if (!job || !state) return [];
    const payload = listing.withPayloads ? job.data.payload : undefined;
    return [{ ...toStored(job, name, state), payload }];
  };
  const ids = await idsIn(queue, listing);
  const jobs: StoredJob[] = [];
  while (ids.length > 0) {
    jobs.push(...(await Promise.all(ids.splice(0, READ_AT_ONCE).map(read))).flat());
  }
  return jobs;
}

/** Each call is one script. The pending come first, so that a job that ends between them is seen. */
async function idsIn(queue: Queue<Data>, { states, limit }: Listing): Promise<string[]> {
  const ids: string[] = [];
  for (const ended of [false, true]) {
    const types = states
      .filter((state) => hasEnded(state) === ended)
      .flatMap((state) => BULL_STATES[state]);
    if (types.length > 0) ids.push(...(await queue.getRanges(types, 0, limit - 1, !ended)));
  }
  return [...new Set(ids)];
}

function toStored(job: BullJob, queue: string, state: JobState): Omit<StoredJob, 'payload'> {
  const { error, dueAt } = job.data;
  return {
    id: job.id as string,
    name: job.name,
    queue,
    priority: job.priority - PRIORITY_OFFSET,
    state,
    attempts: attemptsOf(job),
    error,
    enqueuedAt: new Date(job.timestamp),
    at: state === 'running' ? undefined : new Date(job.finishedOn ?? dueAt),
  };
}

import type { Synth } from 'neuron-mvc';
import { hasEnded, type JobFilter, PENDING, type StoredJob } from './drivers/driver.ts';
import type { Parts } from './parts.ts';
import { readPayload } from './payload.ts';

export interface ListedJob extends Omit<StoredJob, 'payload'> {
  /** Undefined also when this deploy cannot read it. */
  readonly input: unknown;
}

export async function listJobs({ app, driver }: Parts, filter: JobFilter): Promise<ListedJob[]> {
  const { state, queue, limit = 100, inputs = true } = filter;
  const states = state ? [state] : (['failed', ...PENDING] as const);
  const found = await driver.list({ states, queue, limit, withPayloads: inputs });
  return states
    .flatMap((each) => found.filter((job) => job.state === each).sort(inOrder))
    .slice(0, limit)
    .map(({ payload, ...job }) => ({ ...job, input: payload && inputIn(payload, app.synth) }));
}

/** Jobs that have ended come newest first, and the others in the order in which they will run. */
function inOrder(a: StoredJob, b: StoredJob): number {
  const byAge = Number(a.at ?? 0) - Number(b.at ?? 0) || (a.id < b.id ? -1 : 1);
  if (hasEnded(a.state)) return -byAge;
  return (a.state === 'waiting' && a.priority - b.priority) || byAge;
}

function inputIn(payload: string, synth: Synth): unknown {
  try {
    return readPayload(payload, synth).input;
  } catch {
    // Such a job must still be listed, so that somebody can discard it.
    return undefined;
  }
}

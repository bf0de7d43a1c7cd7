import type { QueueStatus } from '../drivers/driver.ts';
import type { ListedJob } from '../listing.ts';

/** A table for the terminal or the page. The first row has the headings. */
export type Rows = readonly (readonly string[])[];

export function queueRows(queues: readonly QueueStatus[]): Rows {
  return [
    ['Queue', 'Waiting', 'Delayed', 'Running', 'Failed', 'Age'],
    ...queues.map(({ name, waiting, delayed, running, failed, age }) =>
      [name, waiting, delayed, running, failed, `${Math.round(age)} s`].map(String),
    ),
  ];
}

export function jobRows(jobs: readonly ListedJob[]): Rows {
  return [
    ['Id', 'Job', 'Queue', 'State', 'Attempts', 'Due or ended', 'Error'],
    ...jobs.map(({ id, name, queue, state, attempts, at, error = '' }) => [
      id,
      name,
      queue,
      state,
      String(attempts),
      at?.toISOString().replace(/\.\d+/, '') ?? '',
      error.split('\n', 1).join('').slice(0, 200),
    ]),
  ];
}

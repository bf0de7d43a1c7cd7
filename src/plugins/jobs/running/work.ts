import type { Claim, StartShift } from '../drivers/driver.ts';
import type { Parts } from '../parts.ts';
import { keepSchedules } from '../schedules/keep-schedules.ts';
import { repeat } from './repeat.ts';
import { Shift } from './shift.ts';

/** Of `server.shutdown_timeout`. The rest is for handing jobs back and closing. */
const SHARE_FOR_FINISHING = 0.7;
const PRUNE_EVERY_MS = 60_000;
const PRUNE_AT_ONCE = 1000;

/** All that a worker does, from the start of the application until it has stopped. */
export async function work(parts: Parts): Promise<void> {
  if (parts.worked.length === 0) return;
  await Promise.all([runJobs(parts), keepSchedules(parts), prune(parts), warnOfStrays(parts)]);
}

async function runJobs({ app, settings, runner, driver, worked }: Parts): Promise<void> {
  let shift: Pick<Shift<Claim>, 'handBack' | 'end'> | undefined;
  const startShift: StartShift = (renew) => {
    const started = new Shift(runner, settings.lease * 1000, renew);
    shift = started;
    return started;
  };
  let deadline: NodeJS.Timeout | undefined;
  app.stopping.addEventListener('abort', () => {
    const seconds = app.settings.get('server', 'shutdown_timeout') * SHARE_FOR_FINISHING;
    deadline = setTimeout(() => shift?.handBack(), Math.min(seconds * 1000, 2 ** 31 - 1));
  });
  await driver.work(worked, startShift);
  clearTimeout(deadline);
  shift?.end();
}

function prune({ app, settings, driver }: Parts): Promise<void> {
  const { keep_finished: finished, keep_failed: failed } = settings;
  const pause = Math.min(PRUNE_EVERY_MS, Math.max(Math.min(finished, failed), 1) * 1000);
  return repeat(app, 'The pruning of jobs', async () => {
    const removed =
      (await driver.prune('finished', finished * 1000, PRUNE_AT_ONCE)) +
      (await driver.prune('failed', failed * 1000, PRUNE_AT_ONCE));
    return removed >= PRUNE_AT_ONCE ? 0 : pause;
  });
}

async function warnOfStrays({ app, settings, driver }: Parts): Promise<void> {
  // The other loops log an outage.
  for (const { name, waiting, delayed } of await driver.queues().catch(() => [])) {
    if (Object.hasOwn(settings.queues, name) || waiting + delayed === 0) continue;
    app.log.warn(`The queue "${name}" holds ${waiting + delayed} jobs, but is not in jobs.queues`);
  }
}

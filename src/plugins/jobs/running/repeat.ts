import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Application } from 'neuron-mvc';
import { Outage } from 'neuron-mvc/plugin';
import { Alarm } from './alarm.ts';

const RETRY_MS = 500;

/**
 * Runs `step` until the application stops, sleeping for the milliseconds that it gives. A failure
 * is tried again, and logged once under the name `subject`.
 */
export async function repeat(
  { log, stopping }: Application,
  subject: string,
  step: () => Promise<number>,
  alarm = new Alarm(),
): Promise<void> {
  const outage = new Outage(log, subject);
  // A signal of its own, because Node warns of more than ten listeners on one.
  const stop = AbortSignal.any([stopping]);
  stop.addEventListener('abort', alarm.ring);
  while (!stop.aborted) {
    let pause = RETRY_MS;
    try {
      pause = await step();
      outage.end();
    } catch (error) {
      outage.begin(error);
    }
    if (pause > 0) await alarm.sleep(pause);
    // SQLite answers without waiting, so a busy loop would otherwise keep requests and timers out.
    await nextTurn();
  }
}

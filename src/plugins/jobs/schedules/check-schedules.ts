import { didYouMean, messageOf } from 'neuron-mvc/plugin';
import type { Parts } from '../parts.ts';
import { checkedInput } from '../payload.ts';
import type { Schedule } from '../settings.ts';
import { ticksOf } from './ticks.ts';

export async function checkSchedules(
  parts: Parts,
  report: (message: string) => void,
): Promise<void> {
  for (const [name, schedule] of Object.entries(parts.settings.schedule)) {
    for (const mistake of [await cronMistake(schedule, parts), await jobMistake(schedule, parts)]) {
      if (mistake) report(`the schedule "${name}": ${mistake}`);
    }
  }
}

async function cronMistake({ cron }: Schedule, { app }: Parts): Promise<string | undefined> {
  try {
    const nextTick = await ticksOf(cron, app.settings.get('system', 'timezone'));
    return Number.isFinite(nextTick(Date.now())) ? undefined : `"${cron}" never fires.`;
  } catch (error) {
    return `"${cron}" is no cron expression: ${messageOf(error).replace(/^CronPattern: /, '')}`;
  }
}

async function jobMistake(
  { job, input }: Schedule,
  { catalogue }: Parts,
): Promise<string | undefined> {
  const known = catalogue.named(job);
  if (!known) return `there is no job "${job}".${didYouMean(job, catalogue.names)}`;
  return checkedInput(known, input).then(
    () => undefined,
    (error) => `its input does not fit the job "${job}": ${messageOf(error)}`,
  );
}

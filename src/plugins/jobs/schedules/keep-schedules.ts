import { sql } from 'kysely';
import { runWithAmbient } from 'neuron-mvc/plugin';
import type { KnownJob } from '../catalogue.ts';
import type { Parts } from '../parts.ts';
import { FORMAT } from '../payload.ts';
import { repeat } from '../running/repeat.ts';
import type { Schedule } from '../settings.ts';
import { Statements } from '../statements.ts';
import { ticksOf } from './ticks.ts';

/** A tick that is later than this was missed, and all that were missed become one run. */
const MISSED_AFTER_MS = 60_000;
/** A timer does not notice that the clock was set, or that the machine slept. */
const LONGEST_SLEEP_MS = 10_000;

/** Every worker watches every schedule. Whoever moves its row past a tick enqueues the job. */
export async function keepSchedules(parts: Parts): Promise<void> {
  const schedules = Object.entries(parts.settings.schedule);
  await Promise.all(schedules.map(([name, schedule]) => keep(name, schedule, parts)));
}

async function keep(name: string, schedule: Schedule, { app, catalogue }: Parts): Promise<void> {
  const db = new Statements(app);
  const timezone = app.settings.get('system', 'timezone');
  const nextTick = await ticksOf(schedule.cron, timezone);
  const { declaration } = catalogue.named(schedule.job) as KnownJob;
  const startedAt = Date.now();

  const fire = (tick: number, through: number): Promise<void> =>
    app.database.transaction(async () => {
      const isOurs = await db.change(
        sql`update neuron_job_schedules set last_tick = ${through}
            where name = ${name} and last_tick < ${tick}`,
      );
      if (isOurs)
        await runWithAmbient({ timezone }, () => app.jobs.enqueue(declaration, schedule.input));
    });

  let tick: number | undefined;
  await repeat(app, `The schedule "${name}"`, async () => {
    tick ??= nextTick(await lastTickOf(name, `${schedule.cron} ${timezone}`, db));
    const now = Date.now();
    if (tick > now) return Math.min(tick - now, LONGEST_SLEEP_MS);
    const through = tick < startedAt || now - tick > MISSED_AFTER_MS ? now : tick;
    await fire(tick, through);
    tick = nextTick(through);
    return 0;
  });
}

/** A schedule that is new, or has been changed, starts now: it has missed nothing. */
async function lastTickOf(name: string, cron: string, db: Statements): Promise<number> {
  const now = Date.now();
  await db.insert('neuron_job_schedules', { name, format: FORMAT, cron, last_tick: now });
  await db.change(
    sql`update neuron_job_schedules
        set cron = ${cron}, last_tick = case when last_tick < ${now} then ${now} else last_tick end
        where name = ${name} and cron <> ${cron}`,
  );
  const [row] = await db.rows<{ last_tick: number | string }>(
    sql`select last_tick from neuron_job_schedules where name = ${name}`,
  );
  return Number(row?.last_tick);
}

import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bootError } from '../../helpers/boot-app.ts';
import { describeEachDriver, recorder, until, useBackend, WITH_JOBS } from './job-app.ts';

describeEachDriver('a schedule', (backend) => {
  it('runs its missed ticks as one, whatever the number of workers', async () => {
    const { ran, record } = recorder();
    const schedule = (cron: string) => ({
      missed: { cron: '0 3 1 1 *', job: 'record', input: { from: 'missed' } },
      changed: { cron, job: 'record', input: 'changed' },
    });
    const before = await backend.boot({ record }, { jobs: { schedule: schedule('0 4 1 1 *') } });
    const { kysely } = before.database;
    const rows = () => kysely.selectFrom('neuron_job_schedules').selectAll().execute();
    before.work();
    await until(rows).toHaveLength(2);
    await before.close();

    const settings = { jobs: { schedule: schedule('0 5 1 1 *') } };
    const workers = [];
    for (const _ of 'abc') workers.push(await backend.boot({ record }, settings));
    const { database } = workers[0]!;
    await database.kysely.updateTable('neuron_job_schedules').set({ last_tick: 0 }).execute();
    // Their SQLite connections would block each other within this one thread.
    for (const worker of workers) {
      worker.work();
      if (database.dialect === 'sqlite') await until(() => ran).toHaveLength(1);
    }
    await until(() => ran).not.toEqual([]);
    await until(workers[0]!.states).toEqual([]);
    await Promise.all(workers.map((worker) => worker.close()));
    expect(ran).toEqual([{ from: 'missed' }]);
  });
});

describe('schedules', () => {
  const backend = useBackend('sqlite');

  /** When the job was enqueued, in UTC, over some hours in Berlin. */
  async function ticks(crons: string[], start: string, seconds: number) {
    const { record } = recorder({ queue: 'default' });
    const schedule = Object.fromEntries(
      crons.map((cron, n) => [`s${n}`, { cron, job: 'record', input: n }]),
    );
    const app = await backend.boot(
      { record },
      {
        jobs: { schedule, poll_interval: 3600, keep_finished: 86_400 },
        system: { timezone: 'Europe/Berlin' },
      },
    );
    await import('croner');
    vi.useFakeTimers({ now: new Date(start), toFake: ['Date', 'setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    app.work();
    const settle = async () => {
      for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
    };
    // Not expect.poll, which would move the fake clock.
    const table = app.database.kysely.selectFrom('neuron_job_schedules').selectAll();
    while ((await table.execute()).length < crons.length) await settle();
    const end = Date.now() + seconds * 1000;
    while (Date.now() < end) {
      await settle();
      await vi.advanceTimersToNextTimerAsync();
    }
    await app.close();
    vi.useRealTimers();
    const jobs = (await (await backend.boot()).jobs.list({ state: 'finished' })).toReversed();
    return crons.map((_, n) =>
      jobs
        .filter(({ input }) => input === n)
        .map(({ enqueuedAt }) => enqueuedAt.toISOString().slice(11, 19)),
    );
  }

  it('take seconds', async () => {
    expect(await ticks(['*/2 * * * * *'], '2030-01-01T00:00:01Z', 6)).toEqual([
      ['00:00:02', '00:00:04', '00:00:06'],
    ]);
  });

  it('fire once when the clocks go back', async () => {
    expect(await ticks(['55 2 * * *', '55 * * * *'], '2030-10-27T00:54:00Z', 3720)).toEqual([
      ['00:55:00'],
      ['00:55:00', '01:55:00'],
    ]);
  });

  it('fire once when the clocks go forward', async () => {
    expect(await ticks(['30 2 * * *', '0 * * * *'], '2030-03-31T00:59:00Z', 1920)).toEqual([
      ['01:00:00'],
      ['01:00:00'],
    ]);
  });

  it('stop boot with a mistake', async () => {
    const message = await bootError({
      'config/neuron.yaml': `${WITH_JOBS['config/neuron.yaml']}jobs:
  schedule:
    never: { cron: '0 0 31 2 *', job: clean-up, input: { days: 1 } }
    wrong: { cron: '61 * * * *', job: clean-upp }
    date: { cron: '2099-01-01T00:00:00', job: clean-up }`,
      'app/jobs/clean-up.js': `import { dto, field } from 'neuron-mvc';
        export default { input: dto({ days: field.integer() }), run() {} };`,
    });
    expect(message).toMatch(/neuron.yaml:\d+:\d+ +the schedule "never": "0 0 31 2 \*" never fires/);
    expect(message).toMatch(/"wrong": "61 \* \* \* \*" is no cron expression: .*61/);
    expect(message).toContain('there is no job "clean-upp". Did you mean "clean-up"?');
    expect(message).toContain('"2099-01-01T00:00:00" is no cron expression');
    expect(message).toContain('"date": its input does not fit the job "clean-up"');
  });
});

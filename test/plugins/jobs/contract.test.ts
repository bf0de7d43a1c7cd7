import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { acrossTenants, currentTenant, dto, field, transaction, withTenant } from 'neuron-mvc';
import { job, PermanentFailure } from 'neuron-mvc/jobs';
import { currentAmbient, runWithAmbient } from 'neuron-mvc/plugin';
import { expect, it } from 'vitest';
import { describeEachDriver, gate, recorder, until } from './job-app.ts';

describeEachDriver('a queue', (backend) => {
  it('runs a job with its input, under the ambient context of whoever enqueued it', async () => {
    const seen: unknown[] = [];
    const note = job({
      run: (input: object, { id, attempt }) => seen.push(input, id, attempt, currentAmbient()),
    });
    const app = await backend.boot({ note });
    app.jobs.wrap(async ({ name, queue, attempts }, next) => {
      seen.push(`${name} ${queue} ${attempts} ${currentAmbient()?.requestId}`);
      await next();
      seen.push('after');
    });
    app.work();
    const input = { at: new Date(5), big: 2n ** 70n, tags: new Set(['ü😀\0']), $type: 'text' };
    const ambient = { timezone: 'Asia/Tokyo', requestId: 'r-1', tenant: 7n, locale: 'de' };
    const id = await runWithAmbient(ambient, () => app.jobs.enqueue(note, input));

    await until(() => app.jobs.list({ state: 'finished' })).toMatchObject([{ id, attempts: 1 }]);
    expect(seen).toEqual(['note default 10 r-1', input, id, 1, ambient, 'after']);
  });

  it('runs jobs by priority and then in order, and a delayed one when it is due', async () => {
    const { ran, record } = recorder({ queue: 'single' });
    const app = await backend.boot({ record }, { jobs: { queues: { single: 1 } } });
    for (const [text, priority] of Object.entries({ d: 1000, b: 0, c: 0, a: -1000 })) {
      await app.jobs.enqueue(record, text, { priority });
    }
    await app.jobs.enqueue(record, 'tomorrow', { delay: 86_400, priority: -1000 });
    expect((await app.jobs.list()).map(({ input }) => input)).toEqual([...'abcd', 'tomorrow']);
    expect(await app.jobs.list({ limit: 2 })).toMatchObject([{ input: 'a' }, { input: 'b' }]);
    await until(async () => (await app.jobs.queues())[1]?.age).toBeGreaterThan(0);
    expect(await app.jobs.queues()).toMatchObject([
      { name: 'default', waiting: 0, age: 0 },
      { name: 'single', waiting: 4, delayed: 1, running: 0, failed: 0 },
    ]);

    app.work();
    await until(() => ran).toEqual([...'abcd']);
    await app.jobs.enqueue(record, 'soon', { delay: 0.03 });
    await until(() => ran).toEqual([...'abcd', 'soon']);
    await until(app.states).toEqual(['delayed']);
  });

  it('gives each queue its own concurrency, and each job to one of several workers', async () => {
    const { open, opened } = gate();
    const started: number[] = [];
    const slow = job({ queue: 'slow', run: (n: number) => started.push(n) && opened });
    const { ran, record } = recorder();
    const settings = { jobs: { queues: { slow: 2 } } };
    const app = await backend.boot({ slow, record }, settings);
    const numbers = Array.from({ length: 40 }, (_, n) => n);
    await app.database.transaction(async () => {
      for (const n of numbers) await app.jobs.enqueue(slow, n);
    });
    await app.jobs.enqueue(record, 'quick');
    app.work();
    await until(() => [ran, started.length]).toEqual([['quick'], 2]);

    (await backend.boot({ slow, record }, settings)).work();
    await until(() => started.length).toBe(4);
    open();
    await until(app.states).toEqual([]);
    expect(started.toSorted((a, b) => a - b)).toEqual(numbers);
  });

  it('follows the transaction: a rollback leaves no job and no lock', async () => {
    const { ran, record } = recorder();
    const app = await backend.boot({ record });
    const undone = (text: string) =>
      transaction(async () => {
        await app.jobs.enqueue(record, text, { unique: 'key' });
        throw new Error('No');
      }).catch(() => {});
    await undone('rolled back');
    expect(await app.jobs.list()).toEqual([]);

    await transaction(async () => {
      await undone('savepoint');
      await app.jobs.enqueue(record, 'committed', { unique: 'key' });
      await app.jobs.enqueue(record, 'duplicate', { unique: 'key' });
      await app.jobs.enqueue(record, 'after the duplicate');
    });
    app.work();
    await until(app.states).toEqual([]);
    expect(ran.toSorted()).toEqual(['after the duplicate', 'committed']);
  });

  it('holds a unique key for one kind of job, until that job has ended', async () => {
    const { open, opened } = gate();
    const held = job({
      attempts: 1,
      run: (fails: boolean) => (fails ? Promise.reject('No') : opened),
    });
    const { record } = recorder();
    const app = await backend.boot({ held, record });
    const enqueue = (fails = false) => app.jobs.enqueue(held, fails, { unique: 'digest:7' });
    const ids = await Promise.all([enqueue(), enqueue(), enqueue()]);
    expect(ids.filter(Boolean)).toHaveLength(1);
    expect(await app.jobs.enqueue(record, 1, { unique: 'digest:7' })).toBeDefined();

    app.work();
    await until(app.states).toEqual(['running']);
    expect(await enqueue()).toBeUndefined();
    expect(await app.jobs.discard(ids.find(Boolean)!)).toBe(false);
    open();
    await until(app.states).toEqual([]);
    expect(await enqueue(true)).toBeDefined();
    await until(app.states).toEqual(['failed']);
    expect(
      await app.jobs.discard(
        (await app.jobs.enqueue(held, true, { unique: 'digest:7', delay: 60 }))!,
      ),
    ).toBe(true);
    expect(await enqueue()).toBeDefined();
  });

  it('keeps a job, its retry and its unique key to the tenant that enqueued it', async () => {
    const seen: unknown[] = [];
    const bill = job({
      attempts: 1,
      run: () => seen.push(currentTenant()) && Promise.reject('No'),
    });
    const app = await backend.boot({ bill });
    const enqueue = () => app.jobs.enqueue(bill, undefined, { unique: 'invoice:1' });
    const id = (await withTenant(7, enqueue))!;
    expect(await withTenant('7', enqueue)).toBeUndefined();
    await withTenant('acme', enqueue);
    await withTenant(7, () => acrossTenants(enqueue));
    app.work();
    await until(app.states).toEqual(['failed', 'failed', 'failed']);
    expect(seen.splice(0).toSorted()).toEqual([7, 'acme', undefined]);

    await withTenant('operator', () => app.jobs.retry(id));
    await until(() => seen).toEqual([7]);
  });

  it('lists a job once however fast its state changes, and without its input if asked', async () => {
    let runs = 0;
    const restless = job({
      attempts: 10_000,
      backoff: (attempt) => (attempt % 2) / 1000,
      run: (_: string) => ++runs && Promise.reject('No'),
    });
    const app = await backend.boot({ restless });
    const id = await app.jobs.enqueue(restless, 'large');
    app.work();
    while (runs < 10) {
      expect(await app.jobs.list({ inputs: false })).toMatchObject([{ id, input: undefined }]);
      await setImmediate();
    }
  });

  it('keeps the error of a job whose backoff is no delay', async () => {
    const odd = job({ backoff: () => Number.NaN, run: () => Promise.reject(new Error('Busy')) });
    const app = await backend.boot({ odd });
    await app.jobs.enqueue(odd);
    app.work();
    await until(() => app.jobs.list()).toMatchObject([
      { state: 'failed', attempts: 1, error: expect.stringMatching(/NaN is no delay.*Busy/) },
    ]);
  });

  it('tries a job again until its attempts are used, and afresh when told to', async () => {
    const attempts: number[] = [];
    const flaky = job({
      attempts: 3,
      backoff: (attempt) => (attempt - 1) / 100,
      run(_: undefined, { attempt }) {
        attempts.push(attempt);
        throw new Error(`No\0 ${attempt}`);
      },
    });
    const app = await backend.boot({ flaky });
    app.work();
    const id = (await app.jobs.enqueue(flaky))!;
    const failed = [
      { id, state: 'failed', attempts: 3, error: expect.stringContaining('No\uFFFD 3') },
    ];
    await until(() => app.jobs.list()).toMatchObject(failed);

    expect(await app.jobs.retry(id)).toBe(true);
    await until(() => attempts).toEqual([1, 2, 3, 1, 2, 3]);
    await until(() => app.jobs.list()).toMatchObject(failed);
    expect(await app.jobs.discard(id)).toBe(true);
    const again = [app.jobs.retry(id), app.jobs.discard(id), app.jobs.discard('meta')];
    expect(await Promise.all(again)).toEqual([false, false, false]);
  });

  it('backs off, fails for good when told to, and aborts a job at its timeout', async () => {
    let reason: unknown;
    const jobs = {
      later: job({ backoff: 1000, run: () => Promise.reject(new Error('Busy')) }),
      hopeless: job({ run: () => Promise.reject(new PermanentFailure('No such user')) }),
      stuck: job({
        attempts: 1,
        timeout: 0.02,
        async run(_: undefined, { signal }) {
          await once(signal, 'abort');
          reason = signal.reason.code;
        },
      }),
    };
    const app = await backend.boot(jobs);
    for (const each of Object.values(jobs)) await app.jobs.enqueue(each as typeof jobs.later);
    app.work();
    await until(app.states).toEqual(['failed', 'failed', 'delayed']);

    const [hopeless, later, stuck] = (await app.jobs.list()).toSorted((a, b) =>
      a.name.localeCompare(b.name),
    );
    expect(hopeless).toMatchObject({ attempts: 1, error: expect.stringContaining('No such user') });
    expect([stuck?.error, reason]).toEqual([
      expect.stringContaining('more than 0.02 s'),
      'E_JOB_ABORTED',
    ]);
    expect(+later!.at! - +later!.enqueuedAt).toBeGreaterThanOrEqual(750_000);
    expect(+later!.at! - Date.now()).toBeLessThanOrEqual(1_250_000);
    await app.jobs.retry(later!.id);
    await until(() => app.jobs.list({ state: 'delayed' })).toMatchObject([{ attempts: 2 }]);
  });

  it('keeps and reports what this deploy does not know, and runs it once one does', async () => {
    const { ran, record } = recorder();
    const before = recorder({ input: dto({ id: field.integer() }) });
    const settings = { jobs: { queues: { gone: 1 } } };
    const knowing = await backend.boot({ record, changed: before.record }, settings);
    await knowing.jobs.enqueue(record, 'unknown');
    await knowing.jobs.enqueue(record, 'stray', { queue: 'gone' });
    await knowing.jobs.enqueue(before.record, { id: 1 }, { unique: 'key' });

    const changed = recorder({ input: dto({ email: field.string() }) }).record;
    const other = await backend.boot({ changed });
    other.work();
    await until(() => other.jobs.list()).toMatchObject([
      { name: 'changed', state: 'failed', error: expect.stringMatching(/no longer fits.*email/is) },
      { queue: 'gone', state: 'waiting' },
      { state: 'delayed', attempts: 0, error: expect.stringContaining('has no job "record"') },
    ]);
    await other.close();
    expect(other.logged()).toMatch(/The job changed failed for good/);
    expect(other.logged()).toMatch(/This deploy has no job/);
    expect(other.logged()).toMatch(/The queue \\"gone\\" holds 1 jobs/);

    const again = await knowing.jobs.enqueue(before.record, { id: 1 }, { unique: 'key' });
    expect(await knowing.jobs.discard(again!)).toBe(true);
    for (const { id } of await knowing.jobs.list()) await knowing.jobs.retry(id);
    knowing.work();
    await until(() => [ran.toSorted(), before.ran.length]).toEqual([['stray', 'unknown'], 1]);
  });

  it('lets jobs finish at a shutdown, and hands back those that cannot', async () => {
    const attempts: number[] = [];
    const events: string[] = [];
    const jobs = {
      brief: job({ run: (_: undefined, { app }) => once(app.stopping, 'abort') }),
      endless: job({
        attempts: 1,
        async run(_: undefined, { attempt, signal }) {
          if (attempts.push(attempt) === 1)
            events.push(await once(signal, 'abort').then(() => 'aborted'));
        },
      }),
    };
    const app = await backend.boot(jobs, { server: { shutdown_timeout: 0.2 } });
    app.onShutdown(() => events.push('closed'));
    await app.jobs.enqueue(jobs.brief);
    await app.jobs.enqueue(jobs.endless);
    app.work();
    await until(async () => [await app.states(), attempts]).toEqual([['running', 'running'], [1]]);
    await app.close();
    expect(events).toEqual(['aborted', 'closed']);

    const next = await backend.boot(jobs);
    expect(await next.jobs.list()).toMatchObject([
      { name: 'endless', state: 'waiting', attempts: 0 },
    ]);
    next.work();
    await until(next.states).toEqual([]);
    expect(attempts).toEqual([1, 1]);
  });

  it('prunes finished jobs, and keeps failed ones for longer', async () => {
    const maybe = job({ attempts: 1, run: (fails: boolean) => fails && Promise.reject('No') });
    const app = await backend.boot({ maybe });
    await app.jobs.enqueue(maybe, true);
    await app.jobs.enqueue(maybe, false);
    app.work();
    await until(app.states).toEqual(['failed']);
    expect(await app.jobs.list({ state: 'finished' })).toHaveLength(1);

    (await backend.boot({ maybe }, { jobs: { keep_finished: 0 } })).work();
    await until(() => app.jobs.list({ state: 'finished' })).toEqual([]);
    expect(await app.states()).toEqual(['failed']);
    (await backend.boot({ maybe }, { jobs: { keep_failed: 0 } })).work();
    await until(app.states).toEqual([]);
  });
});

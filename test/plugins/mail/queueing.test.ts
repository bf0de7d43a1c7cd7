import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transaction } from 'neuron-mvc';
import { job } from 'neuron-mvc/jobs';
import { MailRejected } from 'neuron-mvc/mail';
import { currentAmbient, runWithAmbient } from 'neuron-mvc/plugin';
import { bootForTest } from 'neuron-mvc/testing';
import { describe, expect, it } from 'vitest';
import { appFolder } from '../../helpers/boot-app.ts';
import { freePort, projectRoot } from '../../helpers/machine.ts';
import { type Backend, describeEachDriver, recorder, until, useBackend } from '../jobs/job-app.ts';
import { HELLO, SITE, startSmtp } from './helpers.ts';

const SECRET = 'a'.repeat(32);
const FILES = { 'config/neuron.yaml': 'system:\n  plugins: [mail, jobs]\n' };

const boot = (backend: Backend, mail: object, session: object = {}) =>
  backend.boot(
    {},
    {
      system: { url: SITE },
      jobs: { max_payload: '1kb' },
      mail: { ...mail },
      session: { secret: SECRET, ...session },
    },
    FILES,
  );
type App = Awaited<ReturnType<typeof boot>>;

/** Waits for the one job to be put off, and gives it. */
async function delayed(app: App) {
  await until(app.states).toEqual(['delayed']);
  return (await app.jobs.list())[0]!;
}

describeEachDriver('queued mail', (backend) => {
  it('follows the transaction, and keeps the bytes of an attachment past jobs.max_payload', async () => {
    const server = await startSmtp();
    const app = await boot(backend, { url: server.url });
    // More than a plain text column of MySQL holds.
    const content = randomBytes(70_000);
    const expected = Buffer.from(content);
    const undone = transaction(async () => {
      await app.mail.send({ ...HELLO, subject: 'Undone' });
      throw new Error('Rolled back');
    });
    await expect(undone).rejects.toThrow('Rolled back');
    const { messageId } = await transaction(() =>
      app.mail.send({
        ...HELLO,
        text: 'Grüße',
        html: '<p>😀</p>',
        attachments: [{ filename: 'a.bin', content }],
      }),
    );
    content.fill(0);
    expect(server.received).toEqual([]);

    app.work();
    await until(() => server.received.length).toBe(1);
    await until(app.states).toEqual([]);
    expect(server.received).toHaveLength(1);
    const { parsed } = server.received[0]!;
    expect(parsed).toMatchObject({ messageId, text: 'Grüße', html: '<p>😀</p>' });
    expect(parsed.attachments[0]?.content.equals(expected)).toBe(true);
  });
});

describe('queued mail', () => {
  const backend = useBackend('sqlite');

  it('is tried again after an outage and a 4xx, under one Message-ID', async () => {
    const port = await freePort();
    const app = await boot(backend, { url: `smtp://127.0.0.1:${port}` });
    const { messageId } = await app.mail.send(HELLO);
    app.work();
    const { id, error } = await delayed(app);
    expect(error).toContain('ECONNREFUSED');

    const server = await startSmtp({}, port);
    server.replies.DATA = '451 Later';
    await app.jobs.retry(id);
    await until(async () => (await delayed(app)).error).toContain('451 Later');
    server.replies.DATA = undefined;
    await app.jobs.retry(id);
    await until(() => server.received.length).toBe(1);
    const ids = [...server.refused, ...server.received].map(({ parsed }) => parsed.messageId);
    expect(ids).toEqual([messageId, messageId]);
  });

  it('fails for good at a 5xx, and shows nothing of itself in the queue or the log', async () => {
    const server = await startSmtp();
    const link = `${SITE}/reset/s3cret`;
    server.replies.DATA = `554 Spam: ${link}`;
    const app = await boot(backend, { url: server.url });
    const { messageId } = await app.mail.send({ ...HELLO, subject: 's3cret', text: link });
    app.work();
    await until(app.states).toEqual(['failed']);

    const [failed]: any[] = await app.jobs.list();
    expect(failed).toMatchObject({ attempts: 1, error: expect.stringContaining('554 Spam') });
    expect(failed.input).toEqual({ messageId, sealed: expect.stringMatching(/^v1\./) });
    expect(Buffer.from(failed.input.sealed.slice(3), 'base64url').includes('s3cret')).toBe(false);
    const rows = await app.database.kysely.selectFrom('neuron_jobs').selectAll().execute();
    await app.close();
    expect(app.logged()).toContain('554 Spam');
    expect(
      JSON.stringify(rows.map((row) => Object.values(row).map(String))) + app.logged(),
    ).not.toContain('s3cret');
  });

  it('reports who was refused, and tries again only who was deferred', async () => {
    const server = await startSmtp();
    Object.assign(server.replies, {
      'gone@example.com': '550 Gone',
      'full@example.com': '452 Full',
    });
    const app = await boot(backend, { url: server.url });
    const events: MailRejected[] = [];
    app.events.addListener(MailRejected, (event) => void events.push(event));
    const { messageId } = await app.mail.send({
      ...HELLO,
      bcc: ['gone@example.com', 'full@example.com'],
    });
    app.work();
    const { id } = await delayed(app);
    server.replies['full@example.com'] = undefined;
    await app.jobs.retry(id);
    await until(() => server.received.length).toBe(2);

    expect(events).toEqual([
      {
        messageId,
        rejected: [{ address: 'gone@example.com', reason: '550 Gone', permanent: true }],
      },
    ]);
    expect(server.received.map(({ recipients, parsed }) => [recipients, parsed.messageId])).toEqual(
      [
        [['ann@example.com'], messageId],
        [['full@example.com'], messageId],
      ],
    );
  });

  it('is kept under a wrong secret, and opens under a previous one', async () => {
    const server = await startSmtp();
    const mail = { url: server.url };
    const sender = await boot(backend, mail);
    await runWithAmbient({ timezone: 'UTC', requestId: 'r1' }, () => sender.mail.send(HELLO));
    const secret = 'b'.repeat(32);
    const stranger = await boot(backend, mail, { secret });
    stranger.work();
    const { id, error } = await delayed(stranger);
    expect(error).toContain('encrypted under another secret');
    await stranger.close();

    const heir = await boot(backend, mail, { secret, previous_secrets: [SECRET] });
    const requests: unknown[] = [];
    heir.mail.wrapDelivery((_mail, next) =>
      next().finally(() => requests.push(currentAmbient()?.requestId)),
    );
    await heir.jobs.retry(id);
    heir.work();
    await until(() => requests).toEqual(['r1']);
    expect(server.received).toHaveLength(1);
  });

  it('opens in its first format', async () => {
    const server = await startSmtp();
    const app = await boot(backend, { url: server.url });
    await app.mail.send(HELLO);
    const payload = readFileSync(
      join(projectRoot, 'test/fixtures/formats/queued-mail-v1.json'),
      'utf8',
    );
    await app.database.kysely
      .updateTable('neuron_jobs')
      .set({ payload, name: 'neuron/deliver-mail' })
      .execute();
    app.work();
    await until(() => server.received.length).toBe(1);
    expect(server.received[0]).toMatchObject({
      recipients: ['ann@example.com', 'bo@example.com'],
      parsed: {
        subject: 'Grüße',
        text: 'Héllo',
        html: '<p>Héllo</p>',
        attachments: [{ filename: 'a.bin', content: Buffer.from([0, 10, 255]) }],
      },
    });
  });

  it('is refused before it is queued, and is read by a test without running other jobs', async () => {
    const { ran, record } = recorder();
    const { app, sentMail } = await bootForTest({
      config: join(appFolder(FILES), 'config'),
      env: {},
      setup: (booting) => booting.jobs.register('other', record),
    });
    await expect(app.mail.send({ ...HELLO, to: 'a@x.example, b@x.example' })).rejects.toThrow(
      'one address',
    );
    expect(await app.jobs.list()).toEqual([]);
    await app.jobs.enqueue(record, 1);
    for (const subject of ['One', 'Two']) await app.mail.send({ ...HELLO, subject });
    expect(await sentMail()).toMatchObject([{ subject: 'One' }, { subject: 'Two' }]);
    expect([await sentMail().then(({ length }) => length), ran]).toEqual([2, []]);
  });

  it('has a limit of its own on its payload, as any job may', async () => {
    const small = job<string>({ maxPayload: 100, run() {} });
    const app = await backend.boot({ small });
    await expect(app.jobs.enqueue(small, 'a'.repeat(100))).rejects.toThrow(
      'its maxPayload allows 100',
    );
  });
});

import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { MailNotDelivered, MailRejected } from 'neuron-mvc/mail';
import { bootForTest } from 'neuron-mvc/testing';
import { describe, expect, it } from 'vitest';
import { appFolder, bootApp, closeAndReadLog } from '../../helpers/boot-app.ts';
import { freePort } from '../../helpers/machine.ts';
import { bootMail, HELLO, makeCertificate, openssl, startSmtp } from './helpers.ts';

describe('over SMTP', () => {
  it('delivers copies, attachments and inline images, and hides the blind copy', async () => {
    const server = await startSmtp();
    const app = await bootMail({ url: server.url, from: 'Shop <shop@example.com>' });
    const attachments = [
      { filename: 'Größe.pdf', content: randomBytes(3000) },
      { filename: 'old.eml', content: Buffer.from('Subject: a\n\n.\nb\r') },
      { filename: 'empty.txt', content: Buffer.alloc(0) },
      { filename: 'logo.png', content: randomBytes(10), cid: 'logo' },
    ];
    const receipt = await app.mail.send({
      ...HELLO,
      text: 'One\n.\nTwo',
      html: '<img src="cid:logo">',
      cc: 'cy@example.com',
      bcc: ['hidden@example.com'],
      replyTo: 'help@example.com',
      headers: { 'List-Unsubscribe': '<https://shop.example/leave>' },
      attachments,
    });

    const [{ recipients, source, parsed }] = server.received as any;
    expect(receipt).toEqual({ messageId: parsed.messageId, rejected: [] });
    expect(recipients).toEqual(['ann@example.com', 'cy@example.com', 'hidden@example.com']);
    expect(source).not.toContain('hidden@');
    expect(source).toContain('List-Unsubscribe: <https://shop.example/leave>');
    expect(source).toContain('multipart/related');
    expect([parsed.from.text, parsed.cc.text, parsed.replyTo.text]).toEqual([
      '"Shop" <shop@example.com>',
      'cy@example.com',
      'help@example.com',
    ]);
    expect(parsed.text).toMatch(/^One\n\.\nTwo/);
    for (const attachment of attachments) {
      expect(parsed.attachments).toContainEqual(expect.objectContaining(attachment));
    }
  });

  it('reports a partial rejection, and rejects when nobody is reached', async () => {
    const server = await startSmtp();
    Object.assign(server.replies, {
      'gone@example.com': '550 No such user',
      'full@example.com': '452 Full',
    });
    const app = await bootMail({ url: server.url });
    const events: MailRejected[] = [];
    app.events.addListener(MailRejected, (event) => void events.push(event));
    const others = ['gone@example.com', 'full@example.com'];
    const rejected = [
      { address: 'gone@example.com', reason: '550 No such user', permanent: true },
      { address: 'full@example.com', reason: '452 Full', permanent: false },
    ];

    const receipt = await app.mail.send({ ...HELLO, cc: others });
    expect(receipt.rejected).toEqual(rejected);
    expect(events).toEqual([receipt]);
    const error = await app.mail.send({ ...HELLO, to: others }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(MailNotDelivered);
    expect(error).toMatchObject({ code: 'E_MAIL_NOT_DELIVERED', rejected });
    expect(server.received.map(({ recipients }) => recipients)).toEqual([['ann@example.com']]);
    expect((await closeAndReadLog(app))[0]).toMatchObject({ rejected });
  });

  it('keeps the password, the subject and a quoted link out of errors and logs', async () => {
    const server = await startSmtp();
    const link = 'https://shop.example/reset/s3cret';
    server.replies.DATA = `554 ${link} is listed, see https://help.example/why`;
    const url = `smtp://ann:s3cret@127.0.0.1:${server.port}`;
    const app = await bootApp(
      {},
      {
        settings: {
          system: { plugins: ['mail'] },
          mail: { url, from: 'a@shop.example' },
          logging: { level: 'debug' },
        },
      },
    );
    const error = await app.mail
      .send({ ...HELLO, subject: 's3cret', text: link })
      .catch((thrown) => thrown);
    expect(error.message).toContain(
      '554 https://shop.example/*** is listed, see https://help.example/why',
    );
    const said = JSON.stringify([error, error.stack, app.settings, await closeAndReadLog(app)]);
    expect(said).toContain('did not reach');
    expect(said).not.toContain('s3cret');
  });

  it('gives up on a server that is down or silent', async () => {
    const down = await bootMail({ url: `smtp://127.0.0.1:${await freePort()}` });
    await expect(down.mail.send(HELLO)).rejects.toMatchObject({
      rejected: [{ reason: expect.stringContaining('ECONNREFUSED'), permanent: false }],
    });
    const silent = await bootMail({ url: (await startSmtp({ onConnect() {} })).url, timeout: 0.1 });
    await expect(silent.mail.send(HELLO)).rejects.toThrow('No answer in 0.1 s (mail.timeout)');
  });
});

describe.skipIf(!openssl)('TLS', () => {
  /** The test's own server, under a spelling that is not exempt as loopback. */
  const FAR = '0.0.0.0';
  const send = async (mail: Record<string, unknown>) => (await bootMail(mail)).mail.send(HELLO);

  it('signs in after STARTTLS, and verifies the certificate of any other host', async () => {
    const { tls, file } = makeCertificate();
    const { port, logins, received } = await startSmtp(tls);
    await expect(send({ url: `smtp://u:p@${FAR}:${port}` })).rejects.toThrow(/self.signed/);
    await expect(
      send({ url: `smtp://u:p@127.0.0.1:${port}`, ca_file: makeCertificate().file }),
    ).rejects.toThrow(/self.signed/);
    expect(logins).toEqual([]);

    await send({ url: `smtp://ann%40shop:p%2Fw%23@localhost:${port}`, ca_file: file });
    await send({ url: `smtp://127.0.0.1:${port}` });
    expect(logins).toEqual([{ user: 'ann@shop', password: 'p/w#', secure: true }]);
    expect(received.map(({ secure }) => secure)).toEqual([true, true]);
  });

  it('speaks TLS from the first byte for smtps', async () => {
    const { tls, file } = makeCertificate();
    const { port, logins } = await startSmtp({ ...tls, secure: true });
    await expect(send({ url: `smtps://u:p@127.0.0.1:${port}` })).rejects.toThrow(/self.signed/);
    await send({ url: `smtps://u:p@127.0.0.1:${port}`, ca_file: file });
    expect(logins).toEqual([{ user: 'u', password: 'p', secure: true }]);
  });

  it('sends a password in clear only to loopback', async () => {
    const { port, logins, received } = await startSmtp();
    await expect(send({ url: `smtp://u:p@${FAR}:${port}` })).rejects.toThrow(
      'never sent without TLS',
    );
    expect([logins, received]).toEqual([[], []]);
    await send({ url: `smtp://u:p@127.0.0.1:${port}` });
    expect(logins).toEqual([{ user: 'u', password: 'p', secure: false }]);
  });
});

describe('the settings', () => {
  it('default to files in development, and the log says where', async () => {
    const files = { 'views/mail/a.eta': '<a href="/in/s3cret"><img src="cid:dot"></a>' };
    const app = await bootMail({}, files, { environment: 'development', url: undefined });
    const attachments = [
      { filename: 'dot.png', content: 'dot', cid: 'dot', contentType: 'image/png' },
    ];
    await app.mail.send({ to: 'ann@example.com', subject: 'Hi', view: 'a', attachments });

    const folder = join(app.basePath, 'storage/mail');
    const [whole = '', page = ''] = readdirSync(folder)
      .sort()
      .map((name) => join(folder, name));
    expect((await simpleParser(readFileSync(whole))).from?.text).toBe('no-reply@localhost');
    expect(readFileSync(page, 'utf8')).toContain(
      '<a href="http://127.0.0.1:3000/in/s3cret"><img src="data:image/png;base64,ZG90">',
    );
    const log = JSON.stringify(await closeAndReadLog(app));
    expect(log).toContain(`Mail to ann@example.com: read ${page} or ${whole}`);
    expect(log).not.toContain('s3cret');
  });

  it('are demanded by send in production, and checked at boot', async () => {
    await expect((await bootMail({})).mail.send(HELLO)).rejects.toThrow('mail.url is missing');
    await expect((await bootMail({ url: 'smpt://127.0.0.1' })).mail.send(HELLO)).rejects.toThrow(
      'the transport "smpt"',
    );
    const mistakes: [Record<string, unknown>, string][] = [
      [{ url: 'storage/mail' }, 'must start with smtp://'],
      [{ url: 'file:' }, 'must name a folder'],
      [{ url: 'smtp://u:s3cret@127.0.0.1?ignoreTLS=true' }, 'end with it or its port'],
      [{ url: 'smtp://u:s3cret/#@127.0.0.1' }, 'percent-encoded'],
      [{ url: 'smtp://u:s3cret%@127.0.0.1' }, 'percent-encoded'],
      [{ from: 'a@x.example, b@x.example' }, 'must be one address'],
      [{ ca_file: 'none.pem' }, 'mail.ca_file cannot be read'],
      [{ ca_file: 'package.json' }, 'mail.ca_file cannot be read'],
    ];
    for (const [mail, expected] of mistakes) {
      const { message } = await bootMail(mail).catch((error) => error);
      expect(message).toContain(expected);
      expect(message).not.toContain('s3cret');
    }
  });
});

describe('a transport of your own', () => {
  it('gets the mail inside the wrappers, and its errors lose what they hold', async () => {
    const app = await bootMail({ url: 'acme://token' });
    const seen: unknown[] = [];
    app.mail.registerTransport('acme', async (mail, { url, recipients }) => {
      seen.push([url, recipients, mail.text]);
      if (mail.subject === 'Fail') throw Object.assign(new Error('503'), { body: 's3cret' });
    });
    app.mail.wrapDelivery(async (mail, next) => (mail.subject === 'Hold' ? [] : next()));
    app.mail.wrapDelivery(async (_mail, next) => {
      seen.push('before');
      return next().finally(() => seen.push('after'));
    });
    await app.mail.send(HELLO);
    await app.mail.send({ ...HELLO, subject: 'Hold' });
    expect(seen).toEqual(['before', ['acme://token', ['ann@example.com'], 'Hi'], 'after']);
    const error = await app.mail.send({ ...HELLO, subject: 'Fail' }).catch((thrown) => thrown);
    expect(error.rejected).toEqual([
      { address: 'ann@example.com', reason: '503', permanent: false },
    ]);
    expect(error.cause).toBeUndefined();
  });
});

describe('a test', () => {
  it('reads what was sent, and reaches no configured server', async () => {
    const server = await startSmtp();
    const folder = appFolder({ 'config/neuron.yaml': 'system: { plugins: [mail] }' });
    const { app, sentMail } = await bootForTest({
      config: join(folder, 'config'),
      env: { MAIL_URL: server.url },
    });
    await app.mail.send(HELLO);
    await app.mail.send({ ...HELLO, subject: 'Again' });
    expect(await sentMail()).toMatchObject([
      { to: [{ address: 'ann@example.com' }], text: 'Hi' },
      { subject: 'Again' },
    ]);
    expect(server.received).toEqual([]);
  });
});

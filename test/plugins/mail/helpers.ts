import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { type ParsedMail, simpleParser } from 'mailparser';
import type {} from 'neuron-mvc/mail';
import { SMTPServer, type SMTPServerOptions } from 'smtp-server';
import { onTestFinished } from 'vitest';
import { bootApp } from '../../helpers/boot-app.ts';
import { findProgram } from '../../helpers/machine.ts';
import { type Files, tempFolder } from '../../helpers/temp-folder.ts';

export const SITE = 'https://shop.example';
export const HELLO = { to: 'ann@example.com', subject: 'Hello', text: 'Hi' };
export const openssl = findProgram('openssl');

export interface Received {
  recipients: string[];
  secure: boolean;
  source: string;
  parsed: ParsedMail;
}

const refusal = (reply?: string) =>
  reply
    ? Object.assign(new Error(reply.slice(4)), { responseCode: Number(reply.slice(0, 3)) })
    : null;

/** A real server on loopback. `replies` maps a recipient, or `DATA`, to a refusal such as `550 No`. */
export async function startSmtp(options: SMTPServerOptions = {}, port = 0) {
  const received: Received[] = [];
  const refused: Received[] = [];
  const logins: { user?: string; password?: string; secure: boolean }[] = [];
  const replies: Record<string, string | undefined> = {};
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    disabledCommands: options.key ? [] : ['STARTTLS'],
    closeTimeout: 100,
    onAuth({ username: user, password }, { secure }, done) {
      logins.push({ user, password, secure });
      done(null, { user });
    },
    onRcptTo: ({ address }, _session, done) => done(refusal(replies[address])),
    async onData(stream, { envelope, secure }, done) {
      const source = await buffer(stream);
      const recipients = envelope.rcptTo.map(({ address }) => address);
      const parsed = await simpleParser(source, { keepCidLinks: true, skipHtmlToText: true });
      (replies.DATA ? refused : received).push({
        recipients,
        secure,
        source: String(source),
        parsed,
      });
      done(refusal(replies.DATA));
    },
    ...options,
  });
  // A client that refuses the certificate hangs up.
  server.on('error', () => {});
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
  const bound = (server.server.address() as AddressInfo).port;
  return { port: bound, url: `smtp://127.0.0.1:${bound}`, received, refused, logins, replies };
}

export function makeCertificate() {
  const folder = tempFolder();
  const command =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=mail -keyout key.pem -out cert.pem -addext subjectAltName=IP:127.0.0.1,DNS:localhost';
  execFileSync(openssl as string, command.split(' '), { cwd: folder, stdio: 'ignore' });
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(folder, name)));
  return { tls: { key, cert }, file: join(folder, 'cert.pem') };
}

export function bootMail(mail: Record<string, unknown>, files: Files = {}, system = {}) {
  return bootApp(files, {
    settings: { mail, system: { plugins: ['mail'], url: SITE, ...system } },
  });
}

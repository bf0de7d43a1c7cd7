import { randomUUID } from 'node:crypto';
import { isIP } from 'node:net';
import type { Application } from 'neuron-mvc';
import { currentAmbient, withAmbient } from 'neuron-mvc/plugin';
import { type Mail, type MailAddress, type MailOptions, recipientsOf } from '../mail.ts';
import type { MailHost } from '../settings.ts';
import { checkAddress, checkAddresses } from './addresses.ts';
import { checkAttachments } from './attachments.ts';
import { renderBodies } from './bodies.ts';
import { checkHeaders, oneLine } from './headers.ts';
import { refuse, refuseUnknownKeys } from './refuse.ts';

const KEYS =
  'to cc bcc replyTo from subject headers view data layout text html attachments locale'.split(' ');
/** What every server must take: RFC 5321, section 4.5.3.1.8. */
const MAX_RECIPIENTS = 100;

/** Checks and renders a mail. Whatever is wrong with it is found here, before it is queued. */
export async function compose(
  app: Application,
  host: MailHost,
  options: MailOptions,
): Promise<Mail> {
  refuseUnknownKeys(options, KEYS, 'A mail');
  const { locale } = options;
  if (locale === undefined) return write(app, host, options);
  if (locale !== null && typeof locale !== 'string') refuse('"locale" must be text, such as "de".');
  const timezone = currentAmbient()?.timezone ?? app.settings.get('system', 'timezone');
  return withAmbient({ timezone, locale: locale ?? undefined }, () => write(app, host, options));
}

async function write(app: Application, host: MailHost, options: MailOptions): Promise<Mail> {
  const subject = typeof options.subject === 'function' ? options.subject() : options.subject;
  const head = {
    from: options.from === undefined ? defaultSender(host) : checkAddress(options.from, 'from'),
    to: checkAddresses(options.to, 'to'),
    cc: checkAddresses(options.cc, 'cc'),
    bcc: checkAddresses(options.bcc, 'bcc'),
    replyTo: checkAddresses(options.replyTo, 'replyTo'),
    subject: oneLine(subject, 'The subject'),
    headers: checkHeaders(options.headers),
  };
  const { length } = recipientsOf(head);
  if (length === 0) refuse('A mail needs a recipient in "to", "cc" or "bcc".');
  if (length > MAX_RECIPIENTS) {
    refuse(`A mail may have ${MAX_RECIPIENTS} recipients, and this has ${length}. Send several.`);
  }
  const mail = {
    ...head,
    messageId: `<${randomUUID()}@${head.from.address.split('@')[1]}>`,
    date: new Date(),
    attachments: checkAttachments(options.attachments),
    ...(await renderBodies(app, host.baseUrl, { ...options, subject })),
  };
  checkSize(mail, host.settings.max_size);
  return mail;
}

function defaultSender({ settings, baseUrl }: MailHost): MailAddress {
  if (settings.from) return settings.from;
  const { hostname } = new URL(baseUrl());
  const isAddress = isIP(hostname) !== 0 || hostname.startsWith('[');
  return { name: '', address: `no-reply@${isAddress ? 'localhost' : hostname}` };
}

function checkSize({ text, html = '', attachments }: Mail, maxSize: number): void {
  const parts = [text, html, ...attachments.map(({ content }) => content)];
  const size = parts.reduce((sum, part) => sum + Buffer.byteLength(part), 0);
  if (size > maxSize) {
    refuse(
      `This mail has ${size} bytes, and mail.max_size is ${maxSize}. Send a link to large files.`,
    );
  }
}

import { mkdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Application } from 'neuron-mvc';
import type { Mail } from '../mail.ts';
import type { MailTransport } from './transport.ts';

/** Writes each mail whole, for a mail program, and its body alone, for a browser or an editor. */
export function fileTransport({ basePath, log }: Application): MailTransport {
  return async (mail, { url, recipients, source }) => {
    const written = url.slice('file:'.length);
    const folder = written.startsWith('//') ? fileURLToPath(url) : resolve(basePath, written);
    const time = mail.date.toISOString().replace(/[:.]/g, '-');
    const stem = join(folder, `${time}-${mail.messageId.slice(1, 9)}`);
    const page = pageOf(mail);
    const [whole, body] = [`${stem}.eml`, `${stem}.${page === undefined ? 'txt' : 'html'}`];
    await mkdir(folder, { recursive: true });
    // A mail may hold a one-time link, which other users of the machine must not read.
    await writeFile(whole, await source(), { mode: 0o600 });
    // The byte-order mark tells a browser the encoding, which a mail's headers would.
    await writeFile(body, `\uFEFF${page ?? mail.text}`, { mode: 0o600 });
    log.info(`Mail to ${recipients.join(', ')}: read ${body} or ${whole}`);
  };
}

/** A browser knows no `cid:`, so inline images become part of the page. */
function pageOf({ html, attachments }: Mail): string | undefined {
  return html?.replace(/(?<=["'(=])cid:([\w.@-]+)/g, (link, cid: string) => {
    const image = attachments.find((each) => each.cid === cid);
    if (!image) return link;
    const type = image.contentType?.split(';')[0] ?? 'image/*';
    return `data:${type};base64,${image.content.toString('base64')}`;
  });
}

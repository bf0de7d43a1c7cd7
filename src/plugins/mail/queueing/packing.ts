import type { Mail, MailAttachment } from '../mail.ts';

const FORMAT = 1;

/** A mail, and those of its recipients who are still waiting for it. */
export interface Parcel {
  readonly mail: Mail;
  readonly recipients: readonly string[];
}

/** Each body and attachment is its length in bytes. */
interface Head extends Omit<Mail, 'date' | 'text' | 'html' | 'attachments'> {
  readonly format: number;
  readonly recipients: readonly string[];
  readonly date: string;
  readonly text: number;
  readonly html?: number;
  readonly attachments: readonly (Omit<MailAttachment, 'content'> & { readonly content: number })[];
}

/**
 * A line of JSON, then the text, the HTML and the attachments as they are. Inside the JSON they would
 * grow by a third, and the largest mail would no longer fit MariaDB's default packet.
 */
export function pack({ mail, recipients }: Parcel): Buffer {
  const parts: Buffer[] = [];
  const append = (part: Buffer): number => {
    parts.push(part);
    return part.length;
  };
  const head: Head = {
    ...mail,
    format: FORMAT,
    recipients,
    date: mail.date.toISOString(),
    text: append(Buffer.from(mail.text)),
    html: mail.html === undefined ? undefined : append(Buffer.from(mail.html)),
    attachments: mail.attachments.map((each) => ({ ...each, content: append(each.content) })),
  };
  return Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), ...parts]);
}

/** Undefined for the format of a later release. */
export function unpack(bytes: Buffer): Parcel | undefined {
  let offset = bytes.indexOf('\n') + 1;
  const take = (length: number): Buffer => {
    offset += length;
    return bytes.subarray(offset - length, offset);
  };
  const { format, recipients, ...head } = JSON.parse(bytes.toString('utf8', 0, offset)) as Head;
  if (format !== FORMAT) return undefined;
  const mail = {
    ...head,
    date: new Date(head.date),
    text: take(head.text).toString(),
    html: head.html === undefined ? undefined : take(head.html).toString(),
    attachments: head.attachments.map((each) => ({ ...each, content: take(each.content) })),
  };
  return { mail, recipients };
}

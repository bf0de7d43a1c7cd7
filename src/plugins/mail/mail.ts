import type { SafeHtml } from 'neuron-mvc';

export interface MailAddress {
  readonly address: string;
  /** Empty for none. */
  readonly name: string;
}

/** `ann@example.com`, `Ann <ann@example.com>`, or its parts. A user's name belongs in the parts. */
export type AddressInput = string | { readonly address: string; readonly name?: string | null };

export interface AttachmentInput {
  readonly filename: string;
  /** The bytes, or text for UTF-8. It is never read as a path or a URL. */
  readonly content: Uint8Array | string;
  /** By default, from the file's name. */
  readonly contentType?: string;
  /** Makes it an inline image, which the HTML shows with `<img src="cid:…">`. */
  readonly cid?: string;
}

export interface MailAttachment extends AttachmentInput {
  readonly content: Buffer;
}

interface HeaderOptions {
  readonly to?: AddressInput | readonly AddressInput[];
  readonly cc?: AddressInput | readonly AddressInput[];
  readonly bcc?: AddressInput | readonly AddressInput[];
  readonly replyTo?: AddressInput | readonly AddressInput[];
  /** By default, `mail.from`. */
  readonly from?: AddressInput;
  /** A function is called in the mail's `locale`. */
  readonly subject: string | (() => string);
  /** Further ones, such as `List-Unsubscribe`. */
  readonly headers?: Readonly<Record<string, string>>;
}

interface BodyOptions {
  /** `welcome` renders `views/mail/welcome.eta` and `welcome.text.eta`; one of them must exist. */
  readonly view?: string;
  readonly data?: object;
  /** By default `mail`, if `views/layouts/` has it. Null gives none. */
  readonly layout?: string | null;
  /** A finished body, in place of a view. */
  readonly text?: string;
  /** Finished markup, in place of a view. Build it with `html`, which escapes users' text. */
  readonly html?: SafeHtml | string;
}

/** What `app.mail.send` takes. */
export interface MailOptions extends HeaderOptions, BodyOptions {
  readonly attachments?: readonly AttachmentInput[];
  /** The recipient's, in place of the caller's. Null stands for the application's default. */
  readonly locale?: string | null;
}

/** A mail that is checked and rendered: what its recipients get. */
export interface Mail {
  /** With its angle brackets. It is the same in every attempt. */
  readonly messageId: string;
  readonly date: Date;
  readonly from: MailAddress;
  readonly to: readonly MailAddress[];
  readonly cc: readonly MailAddress[];
  readonly bcc: readonly MailAddress[];
  readonly replyTo: readonly MailAddress[];
  readonly subject: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly text: string;
  readonly html?: string;
  readonly attachments: readonly MailAttachment[];
}

/** Each address of `to`, `cc` and `bcc`, once. */
export function recipientsOf({ to, cc, bcc }: Pick<Mail, 'to' | 'cc' | 'bcc'>): string[] {
  return [...new Set([...to, ...cc, ...bcc].map(({ address }) => address))];
}

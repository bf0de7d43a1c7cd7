import type { Mail } from '../mail.ts';
import type { MailRejection } from '../rejections.ts';

/** One attempt to hand a mail over. */
export interface MailDelivery {
  /** Deliver to exactly these. They include `bcc`, and leave out whom an earlier attempt reached. */
  readonly recipients: readonly string[];
  /** Aborted after `mail.timeout`, and when a worker must give up its job. */
  readonly signal: AbortSignal;
  /** The whole message in MIME, without a Bcc header. */
  source(): Promise<Buffer>;
}

/**
 * Hands a mail over, and gives the recipients who were refused, if any. To throw is to report an
 * outage, after which a queued mail is tried again.
 */
export type MailTransport = (
  mail: Mail,
  delivery: MailDelivery & { readonly url: string },
  // biome-ignore lint/suspicious/noConfusingVoidType: most transports have nothing to return
) => Promise<readonly MailRejection[] | void>;

/** Runs around each attempt. `next` gives the recipients whom it did not reach, and never throws. */
export type DeliveryWrapper = (
  mail: Mail,
  next: () => Promise<readonly MailRejection[]>,
  delivery: MailDelivery,
) => Promise<readonly MailRejection[]>;

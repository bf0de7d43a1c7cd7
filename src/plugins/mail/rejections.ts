import { NeuronError } from 'neuron-mvc';

/** A recipient whom a mail did not reach. */
export interface MailRejection {
  readonly address: string;
  /** Such as `550 No such user`. */
  readonly reason: string;
  /** Another attempt would end the same way, as after a 5xx. */
  readonly permanent: boolean;
}

/** The event for recipients who did not get a mail, and will not be tried again. */
export class MailRejected {
  readonly messageId: string;
  readonly rejected: readonly MailRejection[];

  constructor(messageId: string, rejected: readonly MailRejection[]) {
    this.messageId = messageId;
    this.rejected = rejected;
  }
}

/** A mail reached none of its recipients. */
export class MailNotDelivered extends NeuronError {
  readonly rejected: readonly MailRejection[];

  constructor(messageId: string, rejected: readonly MailRejection[]) {
    const reasons = [...new Set(rejected.map(({ reason }) => reason))].join('; ');
    super('E_MAIL_NOT_DELIVERED', `The mail ${messageId} was not delivered: ${reasons}`);
    this.rejected = rejected;
  }
}

export function rejectAll(
  recipients: readonly string[],
  reason: string,
  permanent: boolean,
): MailRejection[] {
  return recipients.map((address) => ({ address, reason, permanent }));
}

import { type Application, NeuronError } from 'neuron-mvc';
import { job, PermanentFailure } from 'neuron-mvc/jobs';
import type { Courier } from '../courier.ts';
import { MailNotDelivered } from '../rejections.ts';
import type { MailHost } from '../settings.ts';
import type { MailQueue } from './mail-queue.ts';
import { type Parcel, pack, unpack } from './packing.ts';

/** All that a queue, its page and its commands see of a mail. */
interface Input {
  readonly messageId: string;
  readonly sealed: string;
}

const NAME = 'neuron/deliver-mail';
/** Seconds before the second attempt. They double after that. */
const BACKOFF = 30;
/** So that `mail.timeout` comes first, with its own message. */
const SPARE_SECONDS = 30;

/** This module is loaded only while the plugin `jobs` is on. */
export function openQueue(app: Application, host: MailHost, courier: Courier): MailQueue {
  const { queue, attempts, timeout } = host.settings;
  const cipher = host.cipher('queue');

  async function add(parcel: Parcel, delay = 0): Promise<void> {
    const input = { messageId: parcel.mail.messageId, sealed: cipher.seal(pack(parcel)) };
    await app.jobs.enqueue(deliverMail, input, { delay });
  }

  async function deliver({ messageId, sealed }: Input, signal?: AbortSignal): Promise<void> {
    const bytes = cipher.open(sealed);
    const { mail, recipients } = (bytes && unpack(bytes)) ?? refuseUnreadable(messageId, bytes);
    const rejected = await courier.deliver(mail, recipients, signal);
    const deferred = rejected.filter(({ permanent }) => !permanent).map(({ address }) => address);
    if (deferred.length >= recipients.length) throw new MailNotDelivered(messageId, rejected);

    // In a job of their own, so that nobody who has the mail gets it again.
    if (deferred.length > 0) {
      await add({ mail, recipients: deferred }, BACKOFF);
      app.log.warn(
        { rejected },
        `The mail ${messageId} will be tried again for ${deferred.join(', ')}`,
      );
    }
    const refused = rejected.filter(({ permanent }) => permanent);
    await courier.report(mail, refused);
    if (refused.length >= recipients.length) {
      throw new PermanentFailure(new MailNotDelivered(messageId, refused).message);
    }
  }

  const deliverMail = job({
    queue,
    attempts,
    backoff: BACKOFF,
    timeout: timeout + SPARE_SECONDS,
    // `mail.max_size` has limited it already.
    maxPayload: Number.MAX_SAFE_INTEGER,
    run: (input: Input, { signal }) => deliver(input, signal),
  });
  app.jobs.register(NAME, deliverMail);

  return {
    add,
    async deliverWaiting() {
      const waiting = await app.jobs.list({ state: 'waiting', queue, limit: 1000 });
      for (const { id, name, input } of waiting) {
        if (name === NAME && (await app.jobs.discard(id))) await deliver(input as Input);
      }
    },
  };
}

/** It is tried again, because another host or the next deploy may well read it. */
function refuseUnreadable(messageId: string, bytes: Buffer | undefined): never {
  const reason = bytes
    ? 'a later release has queued it'
    : 'it was encrypted under another secret. Give every host the same session.secret, and list earlier ones in session.previous_secrets';
  throw new NeuronError('E_INVALID_MAIL', `The mail ${messageId} cannot be read: ${reason}.`);
}

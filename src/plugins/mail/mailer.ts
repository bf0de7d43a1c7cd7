import { type Application, NeuronError } from 'neuron-mvc';
import { compose } from './composing/compose.ts';
import type { Courier } from './courier.ts';
import { type Mail, type MailOptions, recipientsOf } from './mail.ts';
import { queues } from './queueing/mail-queue.ts';
import { MailNotDelivered, type MailRejection } from './rejections.ts';
import { type MailHost, schemeOf } from './settings.ts';
import type { DeliveryWrapper, MailTransport } from './transports/transport.ts';

export interface MailReceipt {
  readonly messageId: string;
  /** Those whom the server refused, while it took others. Empty for a mail that was queued. */
  readonly rejected: readonly MailRejection[];
}

/** `app.mail` */
export interface Mailer {
  /**
   * Renders a mail and delivers it, or queues it while the plugin `jobs` is on.
   *
   * ```ts
   * await app.mail.send({ to: user.email, subject: 'Welcome', view: 'welcome', data: { user } });
   * ```
   */
  send(options: MailOptions): Promise<MailReceipt>;
  /** Adds a way to deliver, which is used where `mail.url` starts with `<scheme>:`. */
  registerTransport(scheme: string, transport: MailTransport): void;
  /** Runs a function around every attempt to deliver, to watch it or to hold it back. */
  wrapDelivery(wrapper: DeliveryWrapper): void;
}

export function createMailer(app: Application, host: MailHost, courier: Courier): Mailer {
  const queue = queues.get(app);
  return {
    async send(options) {
      // A mail with nowhere to go is refused now, and not by a worker later.
      courier.destination();
      const mail = await compose(app, host, options);
      await queue?.add({ mail, recipients: recipientsOf(mail) });
      return { messageId: mail.messageId, rejected: queue ? [] : await deliverNow(courier, mail) };
    },
    registerTransport(scheme, transport) {
      const isScheme = scheme !== '' && schemeOf(`${scheme}:`) === scheme;
      if (!isScheme || typeof transport !== 'function') {
        refuseCall("registerTransport('lower-case-scheme', async (mail, delivery) => …)");
      }
      courier.transports.set(scheme, transport);
    },
    wrapDelivery(wrapper) {
      if (typeof wrapper !== 'function') refuseCall('wrapDelivery((mail, next) => …)');
      courier.wrappers.push(wrapper);
    },
  };
}

async function deliverNow(courier: Courier, mail: Mail): Promise<readonly MailRejection[]> {
  const recipients = recipientsOf(mail);
  const rejected = await courier.deliver(mail, recipients);
  await courier.report(mail, rejected);
  if (rejected.length >= recipients.length) throw new MailNotDelivered(mail.messageId, rejected);
  return rejected;
}

function refuseCall(usage: string): never {
  throw new NeuronError('E_INVALID_ARGUMENT', `Write app.mail.${usage}.`);
}

import type { Application } from 'neuron-mvc';
import type { Mail } from './mail.ts';
import { queues } from './queueing/mail-queue.ts';

export function recordMail(app: Application): () => Promise<Mail[]> {
  // By Message-ID: a mail that reaches its recipients in two attempts is still one.
  const sent = new Map<string, Mail>();
  app.mail.wrapDelivery(async (mail, next, { recipients }) => {
    const rejected = await next();
    if (rejected.length < recipients.length) sent.set(mail.messageId, mail);
    return rejected;
  });
  return async () => {
    await app.events.drain();
    await queues.get(app)?.deliverWaiting();
    return [...sent.values()];
  };
}

import { type Application, NeuronError } from 'neuron-mvc';
import { messageOf } from 'neuron-mvc/plugin';
import type { Mail } from './mail.ts';
import { MailRejected, type MailRejection, rejectAll } from './rejections.ts';
import { LOCAL_URL, type MailHost, schemeOf } from './settings.ts';
import { toMime } from './transports/mime.ts';
import type { DeliveryWrapper, MailDelivery, MailTransport } from './transports/transport.ts';

const MAX_REASON_LENGTH = 1000;

/** Takes finished mail to the transport that `mail.url` names. Every delivery passes through here. */
export class Courier {
  /** By the scheme of `mail.url`. */
  readonly transports = new Map<string, MailTransport>();
  /** The first is outermost. */
  readonly wrappers: DeliveryWrapper[] = [];
  readonly #app: Application;
  readonly #settings: MailHost['settings'];

  constructor(app: Application, settings: MailHost['settings']) {
    this.#app = app;
    this.#settings = settings;
  }

  /** Throws where mail has no way to go. */
  destination(): { url: string; transport: MailTransport } {
    const url =
      this.#settings.url ??
      (isLocal(this.#app) ? LOCAL_URL : this.#app.settings.require<string>('mail', 'url'));
    const transport = this.transports.get(schemeOf(url));
    if (transport) return { url, transport };
    const known = [...this.transports.keys()].join(', ');
    const message = `mail.url names the transport "${schemeOf(url)}", and there are only ${known}. Add it with app.mail.registerTransport().`;
    throw new NeuronError('E_INVALID_SETTINGS', message);
  }

  /** Makes one attempt, and gives the recipients whom it did not reach. */
  async deliver(
    mail: Mail,
    recipients: readonly string[],
    cancelled?: AbortSignal,
  ): Promise<readonly MailRejection[]> {
    const { url, transport } = this.destination();
    const { timeout } = this.#settings;
    const deadline = new AbortController();
    const late = (): void => deadline.abort(new Error(`No answer in ${timeout} s (mail.timeout)`));
    const timer = setTimeout(late, timeout * 1000);
    const signal = cancelled ? AbortSignal.any([deadline.signal, cancelled]) : deadline.signal;
    const delivery: MailDelivery = { recipients, signal, source: () => toMime(mail) };
    const from = (index: number): Promise<readonly MailRejection[]> =>
      this.wrappers[index]?.(mail, () => from(index + 1), delivery) ??
      attempt(transport, mail, { ...delivery, url });
    try {
      return await from(0);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Makes known who will not get a mail. */
  async report({ messageId }: Mail, rejected: readonly MailRejection[]): Promise<void> {
    if (rejected.length === 0) return;
    const addresses = rejected.map(({ address }) => address).join(', ');
    this.#app.log.warn({ rejected }, `The mail ${messageId} did not reach ${addresses}`);
    await this.#app.events.emit(new MailRejected(messageId, rejected));
  }
}

/** Whether mail works with no settings. */
export function isLocal({ environment }: Application): boolean {
  return environment === 'development' || environment === 'test';
}

/** Only the message of an error is kept: an HTTP client's error holds its request, and so the body. */
async function attempt(
  transport: MailTransport,
  mail: Mail,
  delivery: Parameters<MailTransport>[1],
): Promise<MailRejection[]> {
  const { signal, recipients } = delivery;
  let rejected: readonly MailRejection[];
  try {
    signal.throwIfAborted();
    const delivering = transport(mail, delivery);
    // A transport may ignore its signal.
    const aborted = new Promise<never>((_, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason), { once: true });
    });
    const outcome = await Promise.race([delivering, aborted]);
    // Plain JavaScript may give back whatever its client did.
    rejected = Array.isArray(outcome) ? outcome.filter((each) => each?.reason !== undefined) : [];
  } catch (error) {
    rejected = rejectAll(recipients, messageOf(error), false);
  }
  return rejected.map(({ address, reason, permanent }) => ({
    address,
    reason: withoutLinksOf(mail, reason).slice(0, MAX_REASON_LENGTH),
    permanent,
  }));
}

/** A spam filter quotes the link that it dislikes, and a reason is logged and stored. */
function withoutLinksOf({ text, html = '' }: Mail, reason: string): string {
  return reason.replace(/(https?:\/\/[\w.:-]+)[/?#]\S*/g, (link, origin: string) =>
    text.includes(origin) || html.includes(origin) ? `${origin}/***` : link,
  );
}

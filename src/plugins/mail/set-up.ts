import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Application, NeuronError } from 'neuron-mvc';
import { messageOf } from 'neuron-mvc/plugin';
import { Courier, isLocal } from './courier.ts';
import { createMailer } from './mailer.ts';
import { queues } from './queueing/mail-queue.ts';
import { type MailHost, schemeOf } from './settings.ts';
import { fileTransport } from './transports/file.ts';
import { smtpTransport } from './transports/smtp.ts';

const PEM_START = '-----BEGIN CERTIFICATE-----';

export async function setUpMail(app: Application, host: MailHost): Promise<void> {
  const courier = new Courier(app, host.settings);
  const smtp = smtpTransport(readCertificates(app, host));
  courier.transports.set('smtp', smtp).set('smtps', smtp).set('file', fileTransport(app));
  if (host.isOn('jobs')) {
    const { openQueue } = await import('./queueing/job-queue.ts');
    queues.set(app, openQueue(app, host, courier));
  }
  host.extendApp('mail', createMailer(app, host, courier));
  host.beforeRunning(() => {
    if (!isLocal(app)) demandSettings(app);
    if (schemeOf(courier.destination().url) === 'file' && !isLocal(app)) {
      app.log.warn('Mail is written to files, and reaches nobody. To send it, set MAIL_URL.');
    }
  });
}

function readCertificates(app: Application, host: MailHost): Buffer | undefined {
  const { ca_file } = host.settings;
  if (ca_file === undefined || host.offline) return undefined;
  try {
    const certificates = readFileSync(resolve(app.basePath, ca_file));
    // TLS would silently skip a file that holds none.
    if (!certificates.includes(PEM_START))
      throw new Error(`it must be ASCII text with ${PEM_START}`);
    new X509Certificate(certificates);
    return certificates;
  } catch (error) {
    const message = `mail.ca_file cannot be read: ${messageOf(error)}`;
    host.problems.error(host.locate('ca_file'), message);
    return undefined;
  }
}

function demandSettings({ settings, environment }: Application): void {
  const missing = ['mail', 'system']
    .filter((section) => settings.get(section, 'url') === undefined)
    .map((section) => `${section}.url (${section.toUpperCase()}_URL)`);
  if (missing.length === 0) return;
  const message = `In the environment ${environment}, the plugin "mail" needs ${missing.join(' and ')}. Mail goes to mail.url, such as smtp://user:password@host:587 or file:storage/mail, and its links start with system.url.`;
  throw new NeuronError('E_MISSING_SETTING', message);
}

import { type Application, NeuronError } from 'neuron-mvc';
import { type PluginHost, setting, type ValuesOf } from 'neuron-mvc/plugin';
import { parseAddress } from './composing/addresses.ts';
import { smtpUrlMistake } from './transports/smtp.ts';

const textOf = setting.string('', { default: '' }).parse;

export const settings = {
  url: setting.custom(
    'Where mail goes: smtp://user:password@host:587, smtps://… or file:storage/mail.',
    { type: 'string' },
    (node) => checkUrl(textOf(node).trim()),
    { secret: true },
  ),
  from: setting.custom(
    'The sender. By default, no-reply at the host of `system.url`.',
    { type: 'string' },
    (node) =>
      parseAddress(textOf(node)) ?? refuse('must be one address, such as Shop <shop@example.com>'),
  ),
  ca_file: setting.string('A PEM file of the certificates to trust, for a private mail server.'),
  timeout: setting.number('Seconds that one delivery may take.', {
    default: 60,
    min: 0.1,
    max: 3600,
  }),
  attempts: setting.integer('How often a queued mail is tried.', { default: 12, min: 1, max: 100 }),
  queue: setting.string('The queue of jobs in which mail waits.', { default: 'default' }),
  max_size: setting.size('The most that the bodies and attachments of a mail may hold.', {
    default: 10 * 1024 * 1024,
  }),
};

export type MailHost = PluginHost<ValuesOf<typeof settings>>;

export const LOCAL_URL = 'file:storage/mail';

export function localSettings(configured: Application['settings']) {
  const { port } = configured.section('server');
  return { mail: { url: LOCAL_URL }, system: { url: `http://127.0.0.1:${port}` } };
}

export function schemeOf(url: string): string {
  return /^([a-z][a-z\d+.-]*):/i.exec(url)?.[1]?.toLowerCase() ?? '';
}

function checkUrl(url: string): string {
  const scheme = schemeOf(url);
  if (scheme === '') refuse('must start with smtp://, smtps:// or file:');
  if (url.toLowerCase() === 'file:') refuse('must name a folder, as file:storage/mail does');
  const mistake = /^smtps?$/.test(scheme) && smtpUrlMistake(url);
  return mistake ? refuse(mistake) : url;
}

function refuse(expectation: string): never {
  throw new NeuronError('E_INVALID_SETTINGS', expectation);
}

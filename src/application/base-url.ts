import type { AddressInfo } from 'node:net';
import type { Settings } from '../config/settings.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { WebServer } from './services.ts';

const EVERY_ADDRESS = /\/\/(?:0\.0\.0\.0|\[::\]):/;

/** Where absolute links start when there is no request whose host they could take. */
export function baseUrlOf(settings: Settings, server: WebServer | undefined): string {
  const { url: configured, environment } = settings.section('system');
  if (configured !== undefined) return configured;
  if (environment !== 'development' && environment !== 'test') {
    const message = 'An absolute URL outside a request needs the setting system.url.';
    throw new NeuronError('E_MISSING_SETTING', message);
  }
  const { host: address, port } = settings.section('server');
  const listening = server?.fastify.server.address() as AddressInfo | null | undefined;
  return urlOf(listening ?? { address, port }).replace(EVERY_ADDRESS, '//localhost:');
}

export function urlOf({ address, port }: Pick<AddressInfo, 'address' | 'port'>): string {
  return `http://${address.includes(':') ? `[${address}]` : address}:${port}`;
}

import { NeuronError } from '../support/errors/neuron-error.ts';
import { type Application, urlOf } from './application.ts';

const EVERY_ADDRESS = /\/\/(?:0\.0\.0\.0|\[::\]):/;

/** Where absolute links start when there is no request whose host they could take. */
export function baseUrlOf(app: Application): string {
  const configured = app.settings.get('system', 'url');
  if (configured !== undefined) return configured;
  if (app.environment !== 'development' && app.environment !== 'test') {
    const message = 'An absolute URL outside a request needs the setting system.url.';
    throw new NeuronError('E_MISSING_SETTING', message);
  }
  const { host: address, port } = app.settings.section('server');
  return (app.url ?? urlOf({ address, port })).replace(EVERY_ADDRESS, '//localhost:');
}

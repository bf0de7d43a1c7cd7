import type { YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, textOf, type ValuesOf } from '../setting.ts';

export const systemSection = {
  base_path: setting.string(
    'The folder of the application, relative to the folder above the config folder.',
    { default: '.' },
  ),
  routes_path: setting.string(
    'The folder of routes.yaml, under the base path. By default, the config folder.',
  ),
  timezone: setting.custom(
    'The time zone of dates and times that arrive with no offset.',
    { type: 'string' },
    parseTimeZone,
    { default: 'UTC' },
  ),
  environment: setting.string('The name of the environment. Only `development` shows errors.', {
    default: 'production',
    variables: ['NODE_ENV'],
  }),
  url: setting.custom(
    'The base of absolute URLs. Without it, they take the host of the request.',
    { type: 'string' },
    parseBaseUrl,
  ),
  typed_filters: setting.boolean(
    'Whether `neuron types` gives `request.provided` only what the filters of each route return.',
    { default: false },
  ),
  plugins: setting.list('The plugins to turn on: built-in names, npm packages and paths.'),
};

export type SystemSettings = ValuesOf<typeof systemSection>;

function parseTimeZone(node: YamlNode): string {
  const timeZone = textOf(node).trim();
  try {
    // Loading the time zone data takes some milliseconds, which the usual value need not pay.
    if (timeZone !== 'UTC') new Intl.DateTimeFormat('en', { timeZone });
    return timeZone;
  } catch {
    return refuse('must be a time zone, such as UTC or Europe/Berlin');
  }
}

function parseBaseUrl(node: YamlNode): string {
  const url = URL.canParse(textOf(node)) ? new URL(textOf(node)) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) refuse('must be a URL, such as https://example.com');
  return url.origin + url.pathname.replace(/\/$/, '');
}

import { parseBoolean } from '../../support/text/scalars.ts';
import type { YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, textOf, type ValuesOf } from '../setting.ts';

export const openapiSection = {
  enabled: setting.boolean('Whether the document and its reference page are served.', {
    default: false,
  }),
  path: setting.custom('Where the document is served.', { type: 'string' }, parsePath, {
    default: '/openapi.json',
  }),
  reference_path: setting.custom<string | false, string>(
    'Where the reference page is served; false turns it off.',
    { anyOf: [{ type: 'string' }, { const: false }] },
    (node) => parseBoolean(textOf(node).trim()) !== false && parsePath(node),
    { default: '/openapi' },
  ),
  filters: setting.list('Filters in front of both, such as `auth`.'),
  prefix: setting.custom(
    'Only routes under this path are described.',
    { type: 'string' },
    parsePath,
    {
      default: '/',
    },
  ),
  title: setting.string('The name of the API.', { default: 'API' }),
  description: setting.string('What the API is for.'),
};

export type OpenApiSettings = ValuesOf<typeof openapiSection>;

function parsePath(node: YamlNode): string {
  const text = textOf(node).trim();
  return text.startsWith('/') ? text : refuse('must be a path that starts with /');
}

import { parseBoolean } from '../../support/text/scalars.ts';
import type { YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, textOf, type ValuesOf } from '../setting.ts';

export const healthSection = {
  enabled: setting.boolean('Whether the two health routes exist.', { default: true }),
  liveness_path: probePath('Answers while the process runs; false turns it off.', '/up'),
  readiness_path: probePath(
    'Answers 200 while every check passes; false turns it off.',
    '/up/ready',
  ),
  timeout: setting.number('Seconds that a readiness check may take.', { default: 2 }),
};

export type HealthSettings = ValuesOf<typeof healthSection>;

function probePath(description: string, path: string) {
  const parse = (node: YamlNode): string | false => {
    const text = textOf(node).trim();
    if (parseBoolean(text) === false) return false;
    return text.startsWith('/') ? text : refuse('must be a path that starts with /, or false');
  };
  const jsonSchema = { anyOf: [{ type: 'string' }, { const: false }] };
  return setting.custom<string | false, string>(description, jsonSchema, parse, { default: path });
}

import type { Position } from '../support/errors/problems.ts';
import { isSecretName } from '../support/logging/secrets.ts';
import { setOwn } from '../support/objects.ts';
import { isPlainNumber, toValue, type YamlNode, type YamlScalar } from '../support/yaml/node.ts';

/** The value of a key that has no declared type. A password of digits stays text. */
export function ownValue(node: YamlNode, key: string): unknown {
  if (node.kind === 'list') return node.items.map((item) => ownValue(item, key));
  if (node.kind === 'map') {
    const object = {};
    for (const [name, entry] of node.entries) setOwn(object, name, ownValue(entry.node, name));
    return object;
  }
  return typeof node.value === 'number' && isSecretName(key) ? node.text : toValue(node);
}

/** Unquoted text from a variable or an INI file, read as YAML would read it. */
export function untypedScalar(text: string, at: Position): YamlScalar {
  let value: unknown = text;
  if (text === '') value = null;
  else if (/^(?:true|false)$/i.test(text)) value = text.toLowerCase() === 'true';
  else if (isPlainNumber(text)) value = Number(text);
  return { kind: 'scalar', at, value, text };
}

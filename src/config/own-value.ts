import { setOwn } from '../support/objects.ts';
import type { Position } from '../support/problems.ts';
import { isSecretName } from '../support/secrets.ts';
import type { YamlNode, YamlScalar } from '../support/yaml-node.ts';

const PLAIN_NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;

/**
 * The value of a key that has no declared type. Text that only looks like a number (`007`, `1e3`,
 * a password of digits) stays as it was typed.
 */
export function ownValue(node: YamlNode, key: string): unknown {
  if (node.kind === 'list') return node.items.map((item) => ownValue(item, key));
  if (node.kind === 'map') {
    const object = {};
    for (const [name, entry] of node.entries) setOwn(object, name, ownValue(entry.node, name));
    return object;
  }
  if (typeof node.value !== 'number') return node.value;
  if (isSecretName(key)) return node.text;
  const exact = String(node.value) === node.text || PLAIN_NUMBER.test(node.text);
  return exact ? node.value : node.text;
}

/** Unquoted text from a variable or an INI file, read as YAML would read it. */
export function untypedScalar(text: string, at: Position): YamlScalar {
  let value: unknown = text;
  if (text === '') value = null;
  else if (/^(?:true|false)$/i.test(text)) value = text.toLowerCase() === 'true';
  else if (PLAIN_NUMBER.test(text)) value = Number(text);
  return { kind: 'scalar', at, value, text };
}

import { messageOf } from '../support/errors/neuron-error.ts';
import type { Problems } from '../support/errors/problems.ts';
import { isSecretName, maskSecrets } from '../support/logging/secrets.ts';
import { parseBoolean, parseDecimal } from '../support/text/scalars.ts';
import {
  fromValue,
  isBlank,
  isRounded,
  type YamlEntry,
  type YamlNode,
} from '../support/yaml/node.ts';
import { parseYaml } from '../support/yaml/read-yaml.ts';
import { ownValue, untypedScalar } from './own-value.ts';
import { refuse, type Setting, textOf } from './setting.ts';
import { EnvironmentSource } from './sources/environment-source.ts';
import { findIn, type SettingSource, type Written } from './sources/setting-source.ts';
import { variableName } from './variable-name.ts';

/** The keys that lead to a value: a section, a key, and any keys of maps below it. */
type Path = readonly string[];

/** What each source says of one key, the strongest first. */
type Candidates = readonly { source: SettingSource; written: Written | undefined }[];

export function candidatesFor(
  sources: readonly SettingSource[],
  section: string,
  key: string,
  aliases?: readonly string[],
): Candidates {
  return sources.map((source) => ({
    source,
    written:
      source instanceof EnvironmentSource
        ? source.find(section, key, aliases)
        : findIn(source, section, key),
  }));
}

/** The value of one of the framework's keys. A mistake is recorded, and gives the default. */
export function readDeclared(
  definition: Setting<unknown>,
  path: Path,
  candidates: Candidates,
  problems: Problems,
): unknown {
  const winner = candidates.find(({ written }) => written)?.written;
  if (!winner || isBlank(winner.node)) return definition.default;
  try {
    return definition.parse(declaredNode(definition, winner, path, candidates, problems));
  } catch (error) {
    report(problems, path, winner, error, definition.secret);
    return definition.default;
  }
}

function declaredNode(
  definition: Setting<unknown>,
  winner: Written,
  path: Path,
  candidates: Candidates,
  problems: Problems,
): YamlNode {
  if (winner.node.kind === 'map') return mergeMaps(winner, path, candidates, problems).node;
  const isMapAsText = winner.variable && definition.jsonSchema.type === 'object';
  return isMapAsText ? parseCollection(textOf(winner.node), 'map') : winner.node;
}

/**
 * The value of an application's own key. Maps merge, key by key, and a variable takes the type of
 * the value that it overrides.
 */
export function readOwn(
  path: Path,
  candidates: Candidates,
  problems: Problems,
): Written | undefined {
  const found = candidates.flatMap(({ written }) => written ?? []);
  const [winner] = found;
  if (!winner) return undefined;
  if (winner.variable === undefined) {
    return winner.node.kind === 'map' ? mergeMaps(winner, path, candidates, problems) : winner;
  }
  const model = found.find(({ variable }) => variable === undefined);
  try {
    return model ? { ...winner, node: convertLike(model.node, winner.node, path) } : winner;
  } catch (error) {
    report(problems, path, winner, error, false);
    return model;
  }
}

function mergeMaps(winner: Written, path: Path, all: Candidates, problems: Problems): Written {
  const end = all.findIndex(({ written }) => written && written.node.kind !== 'map');
  const candidates = end < 0 ? all : all.slice(0, end);
  const entriesOf = (written?: Written) =>
    written?.node.kind === 'map' ? written.node.entries : undefined;
  const keys = candidates
    .toReversed()
    .flatMap(({ written }) => [...(entriesOf(written)?.keys() ?? [])]);
  const entries = new Map<string, YamlEntry>();
  for (const key of new Set(keys)) {
    const below = candidates.map(({ source, written }) => ({
      source,
      written:
        source instanceof EnvironmentSource
          ? source.findVariable(variableName(...path, key))
          : entriesOf(written)?.get(key),
    }));
    const entry = readOwn([...path, key], below, problems);
    if (entry) entries.set(key, entry);
  }
  return { ...winner, node: { kind: 'map', at: winner.node.at, entries } };
}

function convertLike(model: YamlNode, variable: YamlNode, path: Path): YamlNode {
  const text = textOf(variable);
  const { at } = variable;
  if (model.kind === 'list' && !text.trimStart().startsWith('[')) {
    const [first] = model.items;
    const items = text.split(',').map((item) => untypedScalar(item.trim(), at));
    const convert = (item: YamlNode) => (first ? convertLike(first, item, path) : item);
    return { kind: 'list', at, items: items.filter((item) => !isBlank(item)).map(convert) };
  }
  if (model.kind !== 'scalar') return parseCollection(text, model.kind);
  switch (typeof ownValue(model, path.at(-1) ?? '')) {
    case 'boolean':
      return fromValue(parseBoolean(text.trim()) ?? refuse('must be true or false'), at);
    case 'number': {
      const number = parseDecimal(text.trim()) ?? refuse('must be a number');
      return fromValue(isRounded(text) ? text.trim() : number, at);
    }
    case 'string':
      return fromValue(text, at);
    default:
      return variable;
  }
}

function parseCollection(text: string, kind: 'list' | 'map'): YamlNode {
  try {
    const node = parseYaml(text, '');
    if (node.kind === kind) return node;
  } catch {
    // The parser's message could quote a secret.
  }
  return refuse(`must be a ${kind}, written as JSON`);
}

/** `cache.ttl must be a number, but is "soon". Did you mean ...?` */
function report(problems: Problems, path: Path, written: Written, error: unknown, secret: boolean) {
  const { node, variable } = written;
  const subject = variable ? `${variable} (${path.join('.')})` : path.join('.');
  const [expectation = '', ...advice] = messageOf(error).replace(/\.$/, '').split('. ');
  const shown = node.kind === 'scalar' && !secret && !path.slice(1).some(isSecretName);
  const actual = shown ? `, but is ${JSON.stringify(maskSecrets(node.text.slice(0, 600)))}` : '';
  const message = [`${subject} ${expectation}${actual}`, ...advice].join('. ');
  problems.error(node.at, message.endsWith('?') ? message : `${message}.`);
}

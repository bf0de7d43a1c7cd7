import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import {
  messageOf,
  type Position,
  type Problems,
  readYamlFile,
  type YamlNode,
} from 'neuron-mvc/plugin';
import { canonicalTag } from '../locales/tags.ts';
import { type ParsedMessage, parseMessage } from './parse-message.ts';

export interface Message extends ParsedMessage {
  /** With a dot between its levels. */
  readonly key: string;
  /** That of its file, whose plural rules it follows. */
  readonly locale: string;
  readonly source: string;
  readonly at: Position;
}

export interface LocaleFile {
  readonly path: string;
  /** The key that holds all others, in a file that starts with its own locale as those of Rails do. */
  readonly root: readonly string[];
  readonly messages: ReadonlyMap<string, Message>;
  /** The keys of the messages that were reported as malformed. */
  readonly malformed: ReadonlySet<string>;
}

export type Report = Pick<Problems, 'error' | 'warn'>;

const YAML_FILE = /^([^.].*)\.ya?ml$/i;

/** The paths of a folder's files, by their locales. */
export function findLocaleFiles(folder: string, problems: Report): Map<string, string> {
  const paths = new Map<string, string>();
  for (const name of existsSync(folder) ? readdirSync(folder).sort() : []) {
    const [, stem] = YAML_FILE.exec(name) ?? [];
    if (stem === undefined) continue;
    const file = join(folder, name);
    const locale = canonicalTag(stem);
    const rival = locale && paths.get(locale);
    if (!locale)
      problems.warn({ file }, 'this file is not read. Name it after a locale, as de.yaml.');
    else if (rival)
      problems.error({ file }, `${basename(rival)} is the file of ${locale} already. Keep one.`);
    else paths.set(locale, file);
  }
  return paths;
}

export function readLocaleFile(path: string, locale: string, problems: Report): LocaleFile {
  const messages = new Map<string, Message>();
  const malformed = new Set<string>();
  const { root, node } = unwrap(readOrReport(path, problems), locale);
  for (const [key, { at, ...leaf }] of node ? leavesOf(node) : []) {
    // A blank is how a translator leaves a message for later.
    if (leaf.kind === 'scalar' && leaf.value === null) continue;
    const first = messages.get(key);
    if (key === '') {
      problems.error(at, 'a locale file must hold keys with their messages, as in "title: Hello".');
    } else if (first) {
      problems.error(at, `the message "${key}" is set on line ${first.at.line} already.`);
    } else {
      try {
        if (leaf.kind !== 'scalar') throw new Error('must be text, not a list. Put it in quotes.');
        messages.set(key, {
          key,
          locale,
          at,
          source: leaf.text,
          ...parseMessage(leaf.text, locale),
        });
      } catch (error) {
        malformed.add(key);
        problems.error(at, `the message "${key}" ${messageOf(error)}`);
      }
    }
  }
  return { path, root, messages, malformed };
}

function readOrReport(file: string, problems: Report): YamlNode | undefined {
  try {
    return readYamlFile(file);
  } catch (error) {
    const found: (Position & { message: string })[] = Object(error).problems ?? [
      { file, message: messageOf(error) },
    ];
    for (const problem of found) problems.error(problem, problem.message);
    return undefined;
  }
}

function unwrap(node: YamlNode | undefined, locale: string): { root: string[]; node?: YamlNode } {
  const [first, second] = node?.kind === 'map' ? node.entries : [];
  if (!first || second) return { root: [], node };
  const [key, { node: inner }] = first;
  const isWrapped = inner.kind === 'map' && canonicalTag(key) === locale;
  return isWrapped ? { root: [key], node: inner } : { root: [], node };
}

function* leavesOf(node: YamlNode, path: readonly string[] = []): Generator<[string, YamlNode]> {
  if (node.kind !== 'map') yield [path.join('.'), node];
  // The reader gives the key `null` as empty text.
  else
    for (const [key, { node: inner }] of node.entries)
      yield* leavesOf(inner, [...path, key || 'null']);
}

import {
  type Alias,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type ParsedNode,
  parseDocument,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import { type Position, type Problem, ProblemsError, problemAt } from './problems.ts';
import { parseSize } from './scalars.ts';
import { readTextFile } from './text-file.ts';
import { itemsOf, type YamlEntry, type YamlNode } from './yaml-node.ts';

// Environment variables, not settings: they must hold before the settings file is read.
const MAX_SIZE = { name: 'NEURON_YAML_MAX_SIZE', fallback: 4 * 1024 * 1024 };
const MAX_EXPANSION = { name: 'NEURON_YAML_MAX_EXPANSION', fallback: 100_000 };

/** Reads a YAML file. Throws a `ProblemsError` that names each mistake and its line. */
export function readYamlFile(file: string): YamlNode {
  return parseYaml(readTextFile(file, { bytes: limitOf(MAX_SIZE), name: MAX_SIZE.name }), file);
}

export function parseYaml(source: string, file: string): YamlNode {
  const lineCounter = new LineCounter();
  // The library's own check for duplicate keys is quadratic; the converter makes a linear one.
  const document = parseDocument(source, { lineCounter, uniqueKeys: false, prettyErrors: false });
  const positionAt = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  const [error] = document.errors;
  if (error) {
    // Later syntax errors mostly follow from the first.
    const at = positionAt(error.pos[0]);
    const line = source.split('\n')[(at.line ?? 1) - 1] ?? '';
    throw new ProblemsError('E_INVALID_YAML', [problemAt(at, explain(error, line))]);
  }
  const converter = new Converter(positionAt);
  const root = converter.convert(document.contents, positionAt(0));
  if (converter.problems.length > 0) throw new ProblemsError('E_INVALID_YAML', converter.problems);
  return root;
}

function explain(error: YAMLError, line: string): string {
  if (error.code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) {
    return 'this line is indented with a tab. YAML allows only spaces there.';
  }
  const parameter = /(?:^|\s)[^\s'"]*?(\{\w+\})/.exec(line.slice(0, 500))?.[1];
  if (parameter) return unquotedBraces(parameter);
  if (error.code === 'MULTIPLE_DOCS') return 'the file holds a second YAML document. Remove "---".';
  return `invalid YAML: ${error.message}.`;
}

function unquotedBraces(parameter: string): string {
  return `YAML reads the unquoted ${parameter} as a map. Put the whole value in quotes.`;
}

function limitOf({ name, fallback }: { name: string; fallback: number }): number {
  const text = process.env[name];
  const limit = text ? parseSize(text) : fallback;
  if (limit !== undefined) return limit;
  const message = `${name} must be a number, but is ${JSON.stringify(text)}.`;
  throw new ProblemsError('E_INVALID_SETTINGS', [{ message }]);
}

class Converter {
  readonly problems: Problem[] = [];
  readonly #positionAt: (offset: number) => Position;
  readonly #anchors = new Map<string, { node: YamlNode; size: number }>();
  readonly #maxExpansion = limitOf(MAX_EXPANSION);
  #values = 0;
  #expanded = 0;

  constructor(positionAt: (offset: number) => Position) {
    this.#positionAt = positionAt;
  }

  convert(source: ParsedNode | null, fallback: Position): YamlNode {
    if (source === null) return blankAt(fallback);
    const at = this.#positionAt(source.range[0]);
    if (isAlias(source)) return this.#resolve(source, at);
    const valuesBefore = this.#values++;
    const anchorsBefore = this.#anchors.size;
    let node: YamlNode;
    if (isMap(source)) {
      node = { kind: 'map', at, entries: this.#entries(source, at) };
    } else if (isSeq(source)) {
      node = { kind: 'list', at, items: source.items.map((item) => this.convert(item, at)) };
    } else {
      const { value } = source;
      node = value === null ? blankAt(at) : { kind: 'scalar', at, value, text: source.source };
    }
    if (source.anchor)
      this.#anchors.set(source.anchor, { node, size: this.#values - valuesBefore });
    return this.#anchors.size > anchorsBefore ? { ...node, anchored: true } : node;
  }

  #resolve(alias: Alias, at: Position): YamlNode {
    const anchored = this.#anchors.get(alias.source);
    if (!anchored) {
      const message = `*${alias.source} names no finished anchor above it. If it is text, quote it.`;
      this.problems.push(problemAt(at, message));
      return blankAt(at);
    }
    this.#values += anchored.size;
    this.#expanded += anchored.size;
    if (this.#expanded <= this.#maxExpansion) return anchored.node;
    const message = `aliases expand to more than ${this.#maxExpansion} values. Use fewer, or raise ${MAX_EXPANSION.name}.`;
    throw new ProblemsError('E_INVALID_YAML', [problemAt(at, message)]);
  }

  #entries(map: YAMLMap.Parsed, mapAt: Position): Map<string, YamlEntry> {
    const entries = new Map<string, YamlEntry>();
    const written = new Map<string, Position>();
    for (const pair of map.items) {
      const key = this.convert(pair.key, mapAt);
      if (key.kind !== 'scalar') {
        this.problems.push(problemAt(key.at, 'a key must be text. Put it in quotes.'));
        continue;
      }
      if (map.flow && map.items.length === 1 && pair.value === null) {
        this.problems.push(problemAt(mapAt, unquotedBraces(`{${key.text}}`)));
      }
      const node = this.convert(pair.value, key.at);
      if (key.text === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') {
        this.#merge(node, entries);
        continue;
      }
      const first = written.get(key.text);
      if (first) {
        const message = `duplicate key "${key.text}"; it is already set on line ${first.line}.`;
        this.problems.push(problemAt(key.at, message));
      }
      written.set(key.text, key.at);
      entries.set(key.text, { at: key.at, node });
    }
    return entries;
  }

  #merge(sources: YamlNode, entries: Map<string, YamlEntry>): void {
    for (const source of itemsOf(sources)) {
      if (source.kind !== 'map') {
        this.problems.push(problemAt(source.at, 'the merge key << takes a map or a list of maps.'));
        continue;
      }
      for (const [key, entry] of source.entries) if (!entries.has(key)) entries.set(key, entry);
    }
  }
}

function blankAt(at: Position): YamlNode {
  return { kind: 'scalar', at, value: null, text: '' };
}

import { type Alias, isAlias, isMap, isScalar, isSeq, type ParsedNode, type YAMLMap } from 'yaml';
import { type Position, type Problem, ProblemsError, problemAt } from '../errors/problems.ts';
import { readTextFile } from '../text/text-file.ts';
import { limitOf, MAX_EXPANSION, MAX_SIZE } from './limits.ts';
import { itemsOf, type YamlEntry, type YamlNode } from './node.ts';
import { type PositionAt, parseSyntax, unquotedBraces } from './syntax.ts';

/** Reads a YAML file. Throws a `ProblemsError` that names each mistake and its line. */
export function readYamlFile(file: string): YamlNode {
  return parseYaml(readTextFile(file, { bytes: limitOf(MAX_SIZE), name: MAX_SIZE.name }), file);
}

export function parseYaml(source: string, file: string): YamlNode {
  const { contents, positionAt } = parseSyntax(source, file);
  const converter = new Converter(positionAt);
  const root = converter.convert(contents, positionAt(0));
  if (converter.problems.length > 0) throw new ProblemsError('E_INVALID_YAML', converter.problems);
  return root;
}

class Converter {
  readonly problems: Problem[] = [];
  readonly #positionAt: PositionAt;
  readonly #anchors = new Map<string, { node: YamlNode; size: number }>();
  readonly #maxExpansion = limitOf(MAX_EXPANSION);
  #values = 0;
  #expanded = 0;

  constructor(positionAt: PositionAt) {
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
      if (source.anchor && source.source === '' && source.type === 'PLAIN') {
        const message = `YAML reads &${source.anchor} as an anchor with no value. If it is text, quote it.`;
        this.problems.push(problemAt(at, message));
      }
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
      if (key.text.startsWith('\u00a0')) {
        this.problems.push(
          problemAt(key.at, 'this line is indented with no-break spaces. Type plain ones.'),
        );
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

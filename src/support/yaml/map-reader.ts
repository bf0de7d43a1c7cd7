import type { Position, Problems } from '../errors/problems.ts';
import { didYouMean } from '../errors/suggest.ts';
import { parseBoolean, parseDecimal } from '../text/scalars.ts';
import { isBlank, itemsOf, type YamlMap, type YamlNode, type YamlScalar } from './node.ts';

/** Reads the keys of a YAML map by type. A wrong value is recorded and read as absent. */
export class MapReader {
  readonly map: YamlMap;
  readonly #subject: string;
  readonly #problems: Problems;

  /** `subject` opens each message: `route "post_show"`. What is no map reads as an empty one. */
  constructor(node: YamlNode, subject: string, problems: Problems) {
    this.map = node.kind === 'map' ? node : { kind: 'map', at: node.at, entries: new Map() };
    this.#subject = subject;
    this.#problems = problems;
  }

  /** A reader of another node, whose messages have the same subject. */
  within(node: YamlNode): MapReader {
    return new MapReader(node, this.#subject, this.#problems);
  }

  /** Records a mistake at a place, at the key of that name, or else at the map. */
  report(where: Position | string | undefined, message: string): undefined {
    const at = typeof where === 'string' ? this.placeOf(where) : (where ?? this.map.at);
    this.#problems.error(at, this.#subject ? `${this.#subject}: ${message}` : message);
  }

  allowOnly(keys: readonly string[]): void {
    for (const key of this.keys().filter((each) => !keys.includes(each))) {
      const hint = didYouMean(key, keys) || ` The keys are ${keys.join(', ')}.`;
      this.report(key, `unknown key "${key}".${hint}`);
    }
  }

  keys(): string[] {
    return [...this.map.entries.keys()];
  }

  has(key: string): boolean {
    return this.map.entries.has(key);
  }

  placeOf(key: string): Position {
    return this.map.entries.get(key)?.at ?? this.map.at;
  }

  /** A key with no value counts as absent. */
  node(key: string): YamlNode | undefined {
    const node = this.map.entries.get(key)?.node;
    return isBlank(node) ? undefined : node;
  }

  child(key: string, example?: string): MapReader | undefined {
    const node = this.node(key);
    if (node?.kind === 'map') return this.within(node);
    const shown = example ? `, such as ${example}` : '';
    return node && this.report(node.at, `"${key}" must be a map${shown}.`);
  }

  scalar(key: string): YamlScalar | undefined {
    const node = this.node(key);
    if (node?.kind === 'scalar') return this.#unlessCode(key, node);
    return node && this.report(node.at, `"${key}" must be one value, not a ${node.kind}.`);
  }

  /** One value or a list of them. */
  scalars(key: string): YamlScalar[] {
    return itemsOf(this.node(key)).flatMap((item) => {
      if (item.kind === 'scalar' && !isBlank(item)) return this.#unlessCode(key, item) ?? [];
      return this.report(item.at, `"${key}" must be a name or a list of names.`) ?? [];
    });
  }

  text(key: string): string | undefined {
    return this.scalar(key)?.text.trim();
  }

  texts(key: string): string[] | undefined {
    return this.node(key) && this.scalars(key).map(({ text }) => text);
  }

  parsed<T>(key: string, parse: (text: string) => T | undefined, expected: string): T | undefined {
    const node = this.scalar(key);
    if (!node) return undefined;
    const value = parse(node.text.trim());
    return value ?? this.report(node.at, `"${key}" must be ${expected}, but is "${node.text}".`);
  }

  boolean(key: string): boolean | undefined {
    return this.parsed(key, parseBoolean, 'true or false');
  }

  number(key: string): number | undefined {
    return this.parsed(key, parseDecimal, 'a number');
  }

  /** One of `choices`, in any letter case. */
  choice<const T extends string>(key: string, choices: readonly T[]): T | undefined {
    const node = this.scalar(key);
    return node && this.#choose(key, node, choices);
  }

  /** One or more of `choices`, in any letter case. */
  choices<T extends string>(key: string, choices: readonly T[]): T[] | undefined {
    const chosen = this.scalars(key).map((node) => this.#choose(key, node, choices));
    return this.node(key) && [...new Set(chosen.filter((choice) => choice !== undefined))];
  }

  #choose<T extends string>(key: string, { text, at }: YamlScalar, choices: readonly T[]) {
    const choice = choices.find((each) => each.toLowerCase() === text.trim().toLowerCase());
    if (choice) return choice;
    const hint = didYouMean(text, choices) || ` Use ${choices.join(', ')}.`;
    return this.report(at, `"${key}" cannot be "${text}".${hint}`);
  }

  /** A declaration in code has the keys of the file, and so names what it refers to. */
  #unlessCode(key: string, node: YamlScalar): YamlScalar | undefined {
    if (typeof node.value !== 'function') return node;
    return this.report(node.at, `"${key}" takes text, as in YAML, and not a function or a class.`);
  }
}

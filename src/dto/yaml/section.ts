import type { Position, Problems } from '../../support/problems.ts';
import { parseBoolean, parseDecimal } from '../../support/scalars.ts';
import { didYouMean } from '../../support/suggest.ts';
import { childOf, isBlank, itemsOf, type YamlNode } from '../../support/yaml-node.ts';

/** Reads typed values from one YAML map, and records each mistake at its line. */
export class Section {
  readonly node: YamlNode;
  readonly problems: Problems;
  /** Begins each message, such as `field "address.zip": `. */
  readonly prefix: string;

  constructor(node: YamlNode, problems: Problems, prefix = '') {
    this.node = node;
    this.problems = problems;
    this.prefix = prefix;
  }

  keys(): string[] {
    return this.node.kind === 'map' ? [...this.node.entries.keys()] : [];
  }

  placeOf(key: string): Position {
    return (this.node.kind === 'map' && this.node.entries.get(key)?.at) || this.node.at;
  }

  error(key: string, message: string): undefined {
    this.problems.error(this.placeOf(key), this.prefix + message);
  }

  allowOnly(known: readonly string[]): void {
    for (const key of this.keys()) {
      if (!known.includes(key)) this.error(key, `unknown key "${key}".${didYouMean(key, known)}`);
    }
  }

  /** A key with no value counts as absent. */
  get(key: string): YamlNode | undefined {
    const node = childOf(this.node, key);
    return isBlank(node) ? undefined : node;
  }

  map(key: string, example: string): Section | undefined {
    const node = this.get(key);
    if (node?.kind === 'map') return new Section(node, this.problems, this.prefix);
    return node && this.error(key, `${key} must be a map, such as ${example}.`);
  }

  text(key: string): string | undefined {
    const node = this.get(key);
    return node?.kind === 'scalar'
      ? node.text
      : node && this.error(key, `${key} must be one value.`);
  }

  texts(key: string): string[] | undefined {
    const items = this.get(key) && itemsOf(this.get(key));
    if (!items || items.every((item) => item.kind === 'scalar'))
      return items?.map(({ text }) => text);
    return this.error(key, `${key} must be a list of plain values. Put each in quotes.`);
  }

  parsed<T>(key: string, parse: (text: string) => T | undefined, expected: string): T | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    return parse(text) ?? this.error(key, `${key} must be ${expected}, but is "${text}".`);
  }

  boolean(key: string): boolean | undefined {
    return this.parsed(key, parseBoolean, 'true or false');
  }

  number(key: string): number | undefined {
    return this.parsed(key, parseDecimal, 'a number');
  }

  choice<const T extends string>(key: string, choices: readonly T[]): T | undefined {
    const text = this.text(key);
    const choice = choices.find((candidate) => candidate === text);
    if (text === undefined || choice) return choice;
    const hint = didYouMean(text, choices) || ` Use one of: ${choices.join(', ')}.`;
    return this.error(key, `unknown ${key} "${text}".${hint}`);
  }
}

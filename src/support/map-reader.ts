import type { Position, Problems } from './problems.ts';
import { parseBoolean, parseDecimal } from './scalars.ts';
import { didYouMean } from './suggest.ts';
import {
  childOf,
  isBlank,
  itemsOf,
  type YamlMap,
  type YamlNode,
  type YamlScalar,
} from './yaml-node.ts';

/** Reads the keys of a YAML map by type. A wrong value is recorded and read as absent. */
export class MapReader {
  readonly map: YamlMap;
  readonly #subject: string;
  readonly #problems: Problems;

  /** `subject` opens each message: `route "post_show"`. */
  constructor(map: YamlMap, subject: string, problems: Problems) {
    this.map = map;
    this.#subject = subject;
    this.#problems = problems;
  }

  report(at: Position | undefined, message: string): undefined {
    this.#problems.error(at ?? this.map.at, `${this.#subject}: ${message}`);
    return undefined;
  }

  allowOnly(keys: readonly string[]): void {
    for (const [key, { at }] of this.map.entries) {
      if (keys.includes(key)) continue;
      const hint = didYouMean(key, keys) || ` The keys are ${keys.join(', ')}.`;
      this.report(at, `unknown key "${key}".${hint}`);
    }
  }

  has(key: string): boolean {
    return this.map.entries.has(key);
  }

  node(key: string): YamlNode | undefined {
    const node = childOf(this.map, key);
    return isBlank(node) ? undefined : node;
  }

  scalar(key: string): YamlScalar | undefined {
    const node = this.node(key);
    if (node === undefined || node.kind === 'scalar') return node;
    return this.report(node.at, `"${key}" must be one value, not a ${node.kind}.`);
  }

  text(key: string): string | undefined {
    return this.scalar(key)?.text.trim();
  }

  boolean(key: string): boolean | undefined {
    const node = this.scalar(key);
    if (!node) return undefined;
    return (
      parseBoolean(node.text.trim()) ?? this.report(node.at, `"${key}" must be true or false.`)
    );
  }

  seconds(key: string): number | undefined {
    const node = this.scalar(key);
    if (!node) return undefined;
    const seconds = parseDecimal(node.text.trim()) ?? -1;
    return seconds >= 0 ? seconds : this.report(node.at, `"${key}" must be a number of seconds.`);
  }

  /** One value or a list of them. */
  scalars(key: string): YamlScalar[] {
    return itemsOf(this.node(key)).flatMap((item) => {
      if (item.kind === 'scalar' && !isBlank(item)) return [item];
      return this.report(item.at, `"${key}" must be a name or a list of names.`) ?? [];
    });
  }

  /** One or more of `choices`, in any letter case. */
  choices<T extends string>(key: string, choices: readonly T[]): T[] | undefined {
    if (!this.node(key)) return undefined;
    const chosen = this.scalars(key).flatMap(({ text, at }) => {
      const choice = choices.find((each) => each.toLowerCase() === text.trim().toLowerCase());
      const hint = choice ? '' : didYouMean(text, choices) || ` Use ${choices.join(', ')}.`;
      return choice ?? this.report(at, `"${key}" cannot be "${text}".${hint}`) ?? [];
    });
    return [...new Set(chosen as T[])];
  }

  child(key: string): MapReader | undefined {
    const node = this.node(key);
    if (node?.kind === 'map') return new MapReader(node, this.#subject, this.#problems);
    return node && this.report(node.at, `"${key}" must be a map.`);
  }
}

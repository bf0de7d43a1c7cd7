import type { Position } from '../../support/errors/problems.ts';
import { fromValue, type YamlNode } from '../../support/yaml/node.ts';
import { ownValue } from '../own-value.ts';

/**
 * A place that settings come from. In a list of sources, the first that sets a key wins.
 *
 * ```ts
 * const vault: SettingSource = { get: (section, key) => secrets[`${section}/${key}`] };
 * ```
 */
export interface SettingSource {
  /** Undefined when this source does not set the key. */
  get(section: string, key: string): unknown;
  /** A source that cannot list its contents is asked only for keys that are known otherwise. */
  sections?(): Iterable<string>;
  keys?(section: string): Iterable<string>;
}

/** A value as it was written, and where. */
export interface Written {
  readonly node: YamlNode;
  /** The place of the key. */
  readonly at: Position;
  /** The environment variable that holds it. */
  readonly variable?: string;
}

/** The framework's own sources also know the place and the exact spelling of each value. */
export abstract class WrittenSource implements SettingSource {
  abstract find(section: string, key: string): Written | undefined;

  get(section: string, key: string): unknown {
    const written = this.find(section, key);
    return written && ownValue(written.node, key);
  }
}

export function findIn(source: SettingSource, section: string, key: string): Written | undefined {
  if (source instanceof WrittenSource) return source.find(section, key);
  const value = source.get(section, key);
  return value === undefined ? undefined : { node: fromValue(value), at: {} };
}

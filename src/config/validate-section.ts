import {
  type DescribedClass,
  type DtoDescription,
  describeDto,
  type FieldDescription,
  inputPaths,
  shapeOf,
  TEXT_TYPES,
} from '../dto/description.ts';
import { atOnce, validate } from '../dto/validation/validate.ts';
import type { ValidationFailure } from '../dto/validation/validation-error.ts';
import type { Problems } from '../support/errors/problems.ts';
import { setOwn } from '../support/objects.ts';
import { parseBoolean } from '../support/text/scalars.ts';
import { isBlank, type YamlNode } from '../support/yaml/node.ts';
import { ownValue, untypedScalar } from './own-value.ts';
import { candidatesFor, readOwn } from './read-value.ts';
import { keysOf } from './setting-names.ts';
import { EnvironmentSource } from './sources/environment-source.ts';
import type { SettingSource, Written } from './sources/setting-source.ts';
import { TreeSource } from './sources/tree-source.ts';
import { variableName } from './variable-name.ts';

type Entries = ReadonlyMap<string, Written>;

/** Reads a section as input to a DTO. Each failure is recorded at its line, or with its variable. */
export function validateSection<T extends object>(
  sources: readonly SettingSource[],
  section: string,
  Class: DescribedClass<T>,
  problems: Problems,
): T | undefined {
  const description = describeDto(Class);
  const entries = new Map<string, Written>();
  const listed = keysOf(
    sources.filter((source) => !(source instanceof EnvironmentSource)),
    section,
  );
  // A source that cannot list its keys, as the environment cannot, is asked for each field.
  const spellings = [...description.fields].map(([name, field]) => keysFor(name, field));
  const unlisted = spellings.filter((keys) => !keys.some((key) => listed.includes(key))).flat();
  for (const key of [...listed, ...unlisted]) {
    const written = readOwn([section, key], candidatesFor(sources, section, key), problems);
    const isRepeat =
      written?.variable && [...entries.values()].some((each) => each.variable === written.variable);
    if (written && !isRepeat) entries.set(key, written);
  }

  const reader = new InputReader(sources, section);
  const result = atOnce(validate(Class, reader.object(entries, description, [])), Class);
  if (result.ok) return result.value;
  for (const failure of result.failures) reader.report(failure, problems);
  return undefined;
}

function keysFor(name: string, field: FieldDescription): string[] {
  return inputPaths(name, field).flatMap((path) => (path.length === 1 ? path : []));
}

/** Turns what was written into the input that each field expects, and remembers where it stood. */
class InputReader {
  readonly #sources: readonly SettingSource[];
  readonly #section: string;
  /** By variable name, which is the same for each spelling of a path. */
  readonly #places = new Map<string, { path: string[]; written: Written }>();

  constructor(sources: readonly SettingSource[], section: string) {
    this.#sources = sources;
    this.#section = section;
  }

  object(entries: Entries, shape: DtoDescription | undefined, path: string[]): object {
    const input = {};
    const unread = new Map(entries);
    for (const [name, field] of shape?.fields ?? []) {
      const keys = keysFor(name, field);
      const key = keys.find((each) => entries.has(each)) ?? keys[0];
      if (key === undefined) continue;
      unread.delete(key);
      const written = entries.get(key) ?? this.#variable([...path, key]);
      const value = this.#value(written, field, [...path, key]);
      if (value !== undefined) setOwn(input, key, value);
    }
    for (const [key, written] of unread)
      setOwn(input, key, this.#value(written, undefined, [...path, key]));
    return input;
  }

  report({ path, message }: ValidationFailure, problems: Problems): void {
    const keys = path === '' ? [] : path.split('.');
    const place = this.#places.get(variableName(...keys));
    const name = [this.#section, ...(place?.path ?? keys)].join('.');
    const variable = place?.written.variable;
    if (place) {
      problems.error(
        place.written.node.at,
        `${variable ? `${variable} (${name})` : name}: ${message}`,
      );
      return;
    }
    const [at] = this.#sources
      .flatMap(
        (source) => (source instanceof TreeSource && source.findSection(this.#section)?.at) || [],
      )
      .filter(({ file }) => file);
    const advice =
      path === ''
        ? ''
        : ` Set it in the settings file, or as ${variableName(this.#section, ...keys)}.`;
    problems.error(at, `${name}: ${message}${advice}`);
  }

  #value(
    written: Written | undefined,
    field: FieldDescription | undefined,
    path: string[],
  ): unknown {
    if (!written || isBlank(written.node)) {
      const shape = field && shapeOf(field);
      return shape && this.#hasVariablesBelow(path)
        ? this.object(new Map(), shape, path)
        : undefined;
    }
    this.#places.set(variableName(...path), { path, written });
    const { node } = written;
    if (node.kind === 'map') return this.object(node.entries, field && shapeOf(field), path);
    if (node.kind === 'list' || field?.type === 'array') {
      return itemsIn(node).map(
        (item, index) =>
          this.#value({ ...written, node: item }, field?.items, [...path, String(index)]) ?? null,
      );
    }
    if (field?.type === 'boolean') return parseBoolean(node.text.trim()) ?? node.value;
    const isText = TEXT_TYPES.some((type) => type === field?.type);
    return isText ? node.text : ownValue(node, path.at(-1) ?? '');
  }

  #variable(path: string[]): Written | undefined {
    const name = variableName(this.#section, ...path);
    return this.#environments()
      .map((source) => source.findVariable(name))
      .find(Boolean);
  }

  #hasVariablesBelow(path: string[]): boolean {
    const prefix = `${variableName(this.#section, ...path)}_`;
    return this.#environments().some((source) =>
      [...source.variableNames()].some((name) => name.startsWith(prefix)),
    );
  }

  #environments(): EnvironmentSource[] {
    return this.#sources.filter((source) => source instanceof EnvironmentSource);
  }
}

function itemsIn(node: YamlNode): readonly YamlNode[] {
  if (node.kind !== 'scalar') return node.kind === 'list' ? node.items : [node];
  return node.text
    .split(',')
    .map((item) => untypedScalar(item.trim(), node.at))
    .filter((item) => !isBlank(item));
}

import { inspect } from 'node:util';
import type { DescribedClass } from '../dto/description.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { Problems } from '../support/errors/problems.ts';
import { didYouMean } from '../support/errors/suggest.ts';
import { MASK, maskSecrets } from '../support/logging/secrets.ts';
import { setOwn } from '../support/objects.ts';
import { isBlank, type YamlNode } from '../support/yaml/node.ts';
import { ownValue } from './own-value.ts';
import { candidatesFor, readDeclared, readOwn } from './read-value.ts';
import {
  definitionOf,
  type FrameworkSettings,
  isLimitSection,
  type PluginSections,
  sectionNamed,
} from './sections/index.ts';
import type { LimitSettings } from './sections/limit.ts';
import { keysOf, sectionsOf } from './setting-names.ts';
import { MemorySource } from './sources/memory-source.ts';
import type { SettingSource } from './sources/setting-source.ts';
import { validateSection } from './validate-section.ts';
import { variableName } from './variable-name.ts';

type Values = Readonly<Record<string, unknown>>;
type SectionName = keyof FrameworkSettings;

/**
 * Settings read from a chain of sources, in which the first that sets a key wins.
 *
 * ```ts
 * app.settings.get('cache', 'ttl'); // a number
 * app.settings.require<string>('mail', 'host');
 * ```
 */
export class Settings {
  readonly #sources: SettingSource[];
  readonly #sections = new Map<string, Values>();
  #assigned: Record<string, Values> = {};
  #ofPlugins: PluginSections = new Map();

  constructor(sources: readonly SettingSource[] = []) {
    this.#sources = [new MemorySource(), ...sources];
  }

  get<S extends SectionName, K extends keyof FrameworkSettings[S]>(
    section: S,
    key: K,
  ): FrameworkSettings[S][K];
  get<T = unknown>(section: string, key: string): T | undefined;
  get(section: string, key: string): unknown {
    if (typeof key !== 'string') {
      const message =
        "Name a section and a key, as in get('mail', 'host'), or use section('mail').";
      throw new NeuronError('E_INVALID_ARGUMENT', message);
    }
    const values = this.section(section);
    if (Object.hasOwn(values, key)) return values[key];
    return strictly((problems) => this.#readValue(section, key, problems));
  }

  /** Like `get`, but a missing or empty value is an error that says how to set it. */
  require<S extends SectionName, K extends keyof FrameworkSettings[S]>(
    section: S,
    key: K,
  ): NonNullable<FrameworkSettings[S][K]>;
  require<T = unknown>(section: string, key: string): T;
  require(section: string, key: string): unknown {
    const value = this.get(section, key);
    if (value != null && value !== '') return value;
    const others = keysOf(this.#sources, section).filter((other) => other !== key);
    const advice = `Set it in the settings file, or as ${variableName(section, key)}.`;
    const message = `The setting ${section}.${key} is missing. ${advice}${didYouMean(key, others)}`;
    throw new NeuronError('E_MISSING_SETTING', message);
  }

  /** Whether any source sets the key. A default does not count. */
  has(section: string, key: string): boolean {
    return !isBlank(this.#written(section, key));
  }

  /** @internal The file and line of a key, for a mistake that only its user can find. */
  locate(section: string, key: string): YamlNode['at'] | undefined {
    return this.#written(section, key)?.at;
  }

  /** Overrides every source. Services that boot has already built keep the values that they read. */
  set(section: string, key: string, value: unknown): void {
    const assigned = { ...this.#assigned, [section]: { ...this.#assigned[section], [key]: value } };
    const source = new MemorySource(assigned);
    // Throws for a value of the wrong type, before anything has changed.
    const trial = new Settings([source]);
    trial.#ofPlugins = this.#ofPlugins;
    trial.get(section, key);
    this.#assigned = assigned;
    this.#sources[0] = source;
    this.#sections.delete(section);
  }

  /** Adds a source that is asked for what no other sets. */
  addFallback(source: SettingSource): void {
    this.#sources.push(source);
    this.#sections.clear();
  }

  /** All values of a section, with defaults applied. */
  section<S extends SectionName>(name: S): FrameworkSettings[S];
  section(name: string): Values;
  section(name: string): Values {
    const known = this.#sections.get(name);
    if (known) return known;
    const values = strictly((problems) => this.#readSection(name, problems));
    this.#sections.set(name, values);
    return values;
  }

  /** A section as an instance of a DTO. Throws with the line, or the variable, of each mistake. */
  validate<T extends object>(section: string, Dto: DescribedClass<T>): T {
    return strictly((problems) => validateSection(this.#sources, section, Dto, problems)) as T;
  }

  /** The sections whose names end in `_limit`. */
  limits(): Map<string, LimitSettings> {
    const names = sectionsOf(this.#sources).filter(isLimitSection);
    return new Map(names.map((name) => [name, this.section(name)]));
  }

  /** @internal Reads every section now. A key with a mistake is recorded, and takes its default. */
  check(problems: Problems, ofPlugins: PluginSections = new Map()): void {
    this.#ofPlugins = ofPlugins;
    for (const name of this.#sectionNames()) {
      this.#sections.set(name, this.#readSection(name, problems));
    }
  }

  /** Every section, with secrets masked. */
  toJSON(): Record<string, Values> {
    const mask = (section: string, key: string, value: unknown): unknown =>
      value != null && this.#isSecret(section, key) ? MASK : maskSecrets(value, key);
    const masked = (name: string): Values =>
      Object.fromEntries(
        Object.entries(this.section(name)).map(([key, value]) => [key, mask(name, key, value)]),
      );
    return Object.fromEntries(this.#sectionNames().map((name) => [name, masked(name)]));
  }

  [inspect.custom](): object {
    return this.toJSON();
  }

  #sectionNames(): string[] {
    return [...new Set([...sectionsOf(this.#sources), ...this.#ofPlugins.keys()])];
  }

  #isSecret(section: string, key: string): boolean {
    // In a section such as `stripe` or `app`, a bare `key` is one.
    return definitionOf(section, key, this.#ofPlugins)?.secret ?? key === 'key';
  }

  #written(section: string, key: string): YamlNode | undefined {
    const aliases = definitionOf(section, key, this.#ofPlugins)?.variables;
    const candidates = candidatesFor(this.#sources, section, key, aliases);
    return candidates.find(({ written }) => written)?.written?.node;
  }

  #readSection(name: string, problems: Problems): Values {
    const definitions = sectionNamed(name, this.#ofPlugins);
    const values = {};
    for (const key of definitions ? Object.keys(definitions) : keysOf(this.#sources, name)) {
      setOwn(values, key, this.#readValue(name, key, problems));
    }
    return Object.freeze(values);
  }

  #readValue(section: string, key: string, problems: Problems): unknown {
    const definition = definitionOf(section, key, this.#ofPlugins);
    const candidates = candidatesFor(this.#sources, section, key, definition?.variables);
    if (definition) return readDeclared(definition, [section, key], candidates, problems);
    const written = readOwn([section, key], candidates, problems);
    return written && ownValue(written.node, key);
  }
}

function strictly<T>(read: (problems: Problems) => T): T {
  const problems = new Problems();
  const result = read(problems);
  problems.throwIfAny('E_INVALID_SETTINGS');
  return result;
}

import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { displayPath, type Position, Problems } from '../../support/errors/problems.ts';
import { pascalCase } from '../../support/text/naming.ts';
import { MapReader } from '../../support/yaml/map-reader.ts';
import { childOf, fromValue, type YamlNode } from '../../support/yaml/node.ts';
import { readYamlFile } from '../../support/yaml/read-yaml.ts';
import type { DtoClass } from '../declaring/dto-types.ts';
import type { DescribedClass, DtoOptions } from '../description.ts';
import { defineDto } from '../dto.ts';
import { OPTION_KEYS } from './keys.ts';
import { readOptions, readProperties } from './read-properties.ts';

const TOP_KEYS = ['dto', ...OPTION_KEYS];

interface LoadedFile {
  Class?: DtoClass;
  readonly stamp: string;
  /** The files that it refers to. */
  readonly refs: Map<string, LoadedFile>;
}

/** Classes hold no state, so applications can share them. An edited file is read again. */
const cache = new Map<string, LoadedFile>();

/**
 * Reads a DTO file, the same as an object, or a bare map of properties.
 * Throws every mistake, each with its line.
 *
 * ```ts
 * const Login = loadDto('config/dtos/login.yaml');
 * const Search = loadDto({ term: { type: 'string', required: true } });
 * ```
 */
export function loadDto(source: string | URL | Readonly<Record<string, unknown>>): DtoClass {
  const problems = new Problems();
  const Class =
    typeof source === 'string' || source instanceof URL
      ? readDtoFile(source instanceof URL ? fileURLToPath(source) : source, problems)
      : readDtoObject(fromValue(source), problems);
  problems.throwIfAny('E_INVALID_DTO');
  return Class;
}

/** Reads `properties` that another file embeds. Mistakes are recorded, not thrown. */
export function readDto(
  properties: YamlNode | undefined,
  problems: Problems,
  { name, ...options }: DtoOptions & { name?: string } = {},
): DtoClass {
  const loader = new Loader(problems);
  const description = readProperties(properties, options, loader.context(new Map()));
  loader.keepIfSound();
  return defineDto(description, name);
}

/** As `loadDto`, but mistakes are recorded, not thrown. */
export function readDtoFile(file: string, problems: Problems): DtoClass {
  const loader = new Loader(problems);
  const { Class } = loader.load(resolve(file));
  loader.keepIfSound();
  return Class as DtoClass;
}

/** `dto` may also be the name of a property, but then it has a type. */
function readDtoObject(node: YamlNode, problems: Problems): DtoClass {
  const fields = childOf(node, 'dto');
  if (!fields || childOf(fields, 'type')?.kind === 'scalar') return readDto(node, problems);
  const top = new MapReader(node, '', problems);
  top.allowOnly(TOP_KEYS);
  return readDto(fields, problems, readOptions(top));
}

/** One load, with all the files that it reaches through `ref`. */
class Loader {
  readonly #problems: Problems;
  readonly #errorsBefore: number;
  readonly #files = new Map<string, LoadedFile>();

  constructor(problems: Problems) {
    this.#problems = problems;
    this.#errorsBefore = problems.errors.length;
  }

  load(file: string): LoadedFile {
    const cached = cache.get(file);
    const known = this.#files.get(file) ?? (cached && isFresh(file, cached) ? cached : undefined);
    if (known) return known;
    // Entered before it is read, so that a file can refer to itself.
    const loaded: LoadedFile = { stamp: stampOf(file), refs: new Map() };
    this.#files.set(file, loaded);
    const root = this.#problems.attempt(() => readYamlFile(file));
    const top = new MapReader(root ?? fromValue({}), '', this.#problems);
    if (root && !top.has('dto')) top.report('dto', 'a DTO file needs its fields under "dto:".');
    else top.allowOnly(TOP_KEYS);
    const description = readProperties(
      top.node('dto'),
      readOptions(top),
      this.context(loaded.refs),
    );
    loaded.Class = defineDto(description, pascalCase(basename(file, extname(file))));
    return loaded;
  }

  context(refs: LoadedFile['refs']) {
    const refer = (ref: string, at: Position): (() => DescribedClass) => {
      const file = resolve(at.file ? dirname(at.file) : '.', ref);
      if (!existsSync(file)) {
        this.#problems.error(at, `ref "${ref}" names ${displayPath(file)}, which does not exist.`);
        const empty = defineDto({ fields: new Map() });
        return () => empty;
      }
      const loaded = this.load(file);
      refs.set(file, loaded);
      return () => loaded.Class as DtoClass;
    };
    return { problems: this.#problems, refer };
  }

  keepIfSound(): void {
    if (this.#problems.errors.length > this.#errorsBefore) return;
    for (const [file, loaded] of this.#files) cache.set(file, loaded);
  }
}

function isFresh(file: string, loaded: LoadedFile, seen = new Set<LoadedFile>()): boolean {
  if (seen.has(loaded)) return true;
  seen.add(loaded);
  if (loaded.stamp !== stampOf(file)) return false;
  return [...loaded.refs].every(([ref, inner]) => isFresh(ref, inner, seen));
}

function stampOf(file: string): string {
  const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.size} ${stats?.ctimeNs}`;
}

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { readDtoFile } from '../../dto/yaml/load-dto.ts';
import type { Guard, NamedSchema } from '../../routing/guard.ts';
import { readRequestFile } from '../../routing/read-request-file.ts';
import type { Reference } from '../../routing/route.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { kebabCase } from '../../support/text/naming.ts';
import type { Wiring } from '../wiring.ts';
import { nameOfFile } from './code-folder.ts';
import { isFolder } from './locate.ts';

type Places = Pick<Wiring, 'configDir' | 'basePath' | 'code' | 'problems'>;

/** Finds requests and DTOs by name, in any case style, and reads each once. */
export class SchemaFinder {
  readonly #places: Places;
  readonly #requestFiles: Map<string, string>;
  readonly #dtoFiles: Map<string, string>;
  readonly #guards = new Map<string, Promise<Guard | undefined>>();
  #exported: Promise<Map<string, NamedSchema | undefined>> | undefined;

  constructor(places: Places) {
    const { configDir, basePath } = places;
    this.#places = places;
    this.#requestFiles = yamlFiles([configDir], 'requests');
    this.#dtoFiles = yamlFiles(
      [join(basePath, 'src'), join(basePath, 'config'), configDir],
      'dtos',
    );
  }

  /** A request file, or else a DTO. `subject` opens the message if there is neither. */
  guard(reference: Reference, subject: string): Promise<Guard | undefined> {
    const file = this.#requestFiles.get(keyOf(reference.name));
    if (!file) return this.dto(reference, subject, 'request');
    const findDto = (inner: Reference) => this.dto(inner, `request "${reference.name}"`);
    const guard = this.#guards.get(file) ?? readRequestFile(file, findDto, this.#places.problems);
    this.#guards.set(file, guard);
    return guard;
  }

  /** An export of `app/dtos/`, or a DTO file. */
  async dto(
    { name, at }: Reference,
    subject: string,
    kind: 'DTO' | 'request' = 'DTO',
  ): Promise<NamedSchema | undefined> {
    const { problems } = this.#places;
    const key = keyOf(name);
    const exported = await this.#exports();
    if (exported.has(key)) return exported.get(key);
    const file = this.#dtoFiles.get(key);
    if (file) return { schema: readDtoFile(file, problems), origin: { file } };

    const known = [
      ...(kind === 'request' ? this.#requestFiles.keys() : []),
      ...this.#dtoFiles.keys(),
      ...exported.keys(),
    ];
    const advice = ` Create config/${kind === 'request' ? 'requests' : 'dtos'}/${name}.yaml, or export it from app/dtos/.`;
    const hint =
      didYouMean(
        name,
        known.map((each) => each.replaceAll('-', '_')),
      ) || advice;
    problems.error(at, `${subject}: there is no ${kind} "${name}".${hint}`);
    return undefined;
  }

  /** Every schema that `app/dtos/` exports. */
  async exported(): Promise<NamedSchema[]> {
    return [...(await this.#exports()).values()].filter((found) => found !== undefined);
  }

  #exports(): Promise<Map<string, NamedSchema | undefined>> {
    this.#exported ??= this.#readExports();
    return this.#exported;
  }

  /** By the name of the export, and by that of its file where it is the default or the only one. */
  async #readExports(): Promise<Map<string, NamedSchema | undefined>> {
    const { code } = this.#places;
    const byFile = new Map<string, NamedSchema | undefined>();
    const byExport = new Map<string, NamedSchema>();
    for (const file of code.files('dtos')) {
      const exports = await code.import(file);
      const schemas = Object.entries(exports ?? {}).flatMap(([exportName, schema]) =>
        isSchema(schema) ? [{ schema, origin: { file: file.path, exportName } }] : [],
      );
      for (const found of schemas) {
        const { exportName } = found.origin;
        if (!byExport.has(keyOf(exportName))) byExport.set(keyOf(exportName), found);
        byExport.set(keyOf([...file.folders, exportName].join('/')), found);
      }
      const main =
        schemas.length === 1
          ? schemas[0]
          : schemas.find(({ origin }) => origin.exportName === 'default');
      // A file that failed to load is reported already.
      if (main || !exports) byFile.set(nameOfFile(file), main);
    }
    byExport.delete('default');
    return new Map([...byFile, ...byExport]);
  }
}

function keyOf(name: string): string {
  return name
    .replace(/\.ya?ml$/, '')
    .split(/[\\/]/)
    .map(kebabCase)
    .join('/');
}

function isSchema(value: unknown): value is StandardSchemaV1 {
  return (
    typeof (value as Partial<StandardSchemaV1> | undefined)?.['~standard']?.validate === 'function'
  );
}

/** The YAML files under each parent's folder of this name. A later parent wins. */
function yamlFiles(parents: readonly string[], name: string): Map<string, string> {
  const folders = parents.filter(isFolder).flatMap((parent) =>
    readdirSync(parent)
      .filter((entry) => entry.toLowerCase() === name)
      .map((entry) => join(parent, entry)),
  );
  const files = folders.filter(isFolder).flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.ya?ml$/.test(file))
      .map((file) => [keyOf(file), join(folder, file)] as const),
  );
  return new Map(files);
}

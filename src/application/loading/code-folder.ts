import { readdirSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import type { Problems } from '../../support/errors/problems.ts';
import { compareNames } from '../../support/text/compare-names.ts';
import { kebabCase } from '../../support/text/naming.ts';
import { ClassIndex } from './class-index.ts';
import { importModule, type ModuleExports } from './import-module.ts';
import { isFolder } from './locate.ts';

const MODULE = /(?<!\.(?:d|test|spec))\.m?[jt]s$/;

export interface ModuleFile {
  readonly path: string;
  /** The folders between the kind's folder and the file. */
  readonly folders: readonly string[];
  /** The file's name without its extension. */
  readonly stem: string;
}

/** The application's `app/` folder, built or not. */
export class CodeFolder {
  readonly path: string;
  readonly #problems: Problems;
  readonly #listings = new Map<string, ModuleFile[]>();
  readonly #modules = new Map<string, Promise<ModuleExports | undefined>>();
  readonly #indexes = new Map<string, Promise<ClassIndex>>();

  constructor(path: string, problems: Problems) {
    this.path = path;
    this.#problems = problems;
  }

  /** The modules of a kind such as `controllers`, in the order of their names. */
  files(kind: string): ModuleFile[] {
    return remember(this.#listings, kind, () => listModules(this.#folderOf(kind)));
  }

  /** The file that a name such as `auth-csrf` or `admin/owner` stands for, in any case style. */
  file(kind: string, name: string): ModuleFile | undefined {
    const wanted = name.split(/[\\/]/).map(kebabCase).join('/');
    return this.files(kind).find((file) => nameOfFile(file) === wanted);
  }

  /** Undefined when it fails to load, which is recorded once. */
  import({ path }: ModuleFile): Promise<ModuleExports | undefined> {
    return remember(this.#modules, path, () =>
      importModule(path).catch((error) => {
        this.#problems.absorb(error);
        return undefined;
      }),
    );
  }

  /** Every class that the modules of a kind export. */
  classes(kind: string): Promise<ClassIndex> {
    return remember(this.#indexes, kind, async () => {
      const index = new ClassIndex();
      // One by one, so that modules which import each other always load in the same order.
      for (const file of this.files(kind)) index.add(file, await this.import(file));
      return index;
    });
  }

  #folderOf(kind: string): string {
    const folder = resolve(this.path, kind);
    if (isFolder(folder) || !isFolder(this.path)) return folder;
    // PHP applications write Controllers.
    return join(
      this.path,
      readdirSync(this.path).find((name) => name.toLowerCase() === kind) ?? kind,
    );
  }
}

export function nameOfFile({ folders, stem }: ModuleFile): string {
  return [...folders, stem].map(kebabCase).join('/');
}

function listModules(folder: string): ModuleFile[] {
  if (!isFolder(folder)) return [];
  const names = new Set(readdirSync(folder, { recursive: true, encoding: 'utf8' }));
  const isCompiledTwin = (name: string): boolean =>
    name.endsWith('js') && names.has(name.replace(/js$/, 'ts'));
  return [...names]
    .filter((name) => MODULE.test(name) && !isCompiledTwin(name))
    .map((name) => name.split(sep))
    .filter((segments) => !segments.some((segment) => segment.startsWith('.')))
    .sort((a, b) => compareNames(a.join('/'), b.join('/')))
    .map((segments) => ({
      path: join(folder, ...segments),
      folders: segments.slice(0, -1),
      stem: segments.at(-1)?.replace(MODULE, '') ?? '',
    }));
}

function remember<T>(known: Map<string, T>, key: string, compute: () => T): T {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}

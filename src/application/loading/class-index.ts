import { displayPath } from '../../support/errors/problems.ts';
import { pascalCase } from '../../support/text/naming.ts';
import type { ModuleFile } from './code-folder.ts';
import type { ModuleExports } from './import-module.ts';

export interface FoundClass {
  readonly name: string;
  readonly Class: new (...args: never[]) => object;
  readonly file: ModuleFile;
}

/** Namespace segments after which PHP's folders mirror the application's own. */
const KIND_SEGMENT = /^(?:controllers|events|listeners|dtos|models)$/i;

/** The classes of one folder of `app/`, found by the names that YAML files give them. */
export class ClassIndex {
  readonly #byName = new Map<string, FoundClass[]>();
  readonly #unloaded = new Set<string>();

  add(file: ModuleFile, exports: ModuleExports | undefined): void {
    if (!exports) this.#unloaded.add(pascalCase(file.stem));
    for (const [exported, value] of Object.entries(exports ?? {})) {
      if (typeof value !== 'function' || !value.prototype) continue;
      const Class = value as FoundClass['Class'];
      const ownName =
        Class.name === 'default' || Class.name === '' ? pascalCase(file.stem) : Class.name;
      const name = exported === 'default' ? ownName : exported;
      const namesakes = this.#byName.get(name) ?? [];
      // An index file may export a class again; the file deepest in the tree is its home.
      const twin = namesakes.find((found) => found.Class === Class);
      if (twin && twin.file.folders.length >= file.folders.length) continue;
      this.#byName.set(name, [
        ...namesakes.filter((found) => found !== twin),
        { name, Class, file },
      ]);
    }
  }

  all(): FoundClass[] {
    return [...this.#byName.values()].flat();
  }

  /** As a routes file would write them: `Admin/UserController`. */
  references(): string[] {
    return this.all().map(referenceTo);
  }

  /** The classes that a reference may mean: none, one, or several if it is ambiguous. */
  find(reference: string): FoundClass[] {
    const { name, namespace } = split(reference);
    const namesakes = this.#byName.get(name) ?? [];
    const kindAt = namespace.findLastIndex((segment) => KIND_SEGMENT.test(segment));
    const folder = folderKey(namespace.slice(kindAt + 1));
    const exact = namesakes.filter(({ file }) => folderKey(file.folders) === folder);
    if (exact.length > 0) return exact;
    if (folder === '') return namesakes;
    if (kindAt >= 0 || !reference.includes('\\')) return [];
    // A PHP namespace such as Mvc\ or App\Admin\ starts with segments that are no folders.
    return this.find([...namespace.slice(1), name].join('\\'));
  }

  /** Whether the file that would hold this class failed to load, which is reported already. */
  failedToLoad(reference: string): boolean {
    return this.#unloaded.has(split(reference).name);
  }
}

export function referenceTo({ name, file }: FoundClass): string {
  return [...file.folders.map(pascalCase), name].join('/');
}

export function ambiguity(reference: string, candidates: readonly FoundClass[]): string {
  const files = candidates.map(({ file }) => displayPath(file.path)).join(' and ');
  return `"${reference}" is exported by ${files}. Name its folder too, or rename one.`;
}

function split(reference: string): { name: string; namespace: string[] } {
  const namespace = reference.split(/[\\/]/).filter(Boolean);
  return { name: namespace.pop() ?? '', namespace };
}

function folderKey(folders: readonly string[]): string {
  return folders.map((folder) => pascalCase(folder).toLowerCase()).join('/');
}

import { hash } from 'node:crypto';
import { readTextFile } from '../support/text/text-file.ts';
import type { ViewFolder } from './view-folder.ts';

export interface ViewFile<T> {
  /** Its name under the views folder, such as `posts/show.eta`. */
  readonly name: string;
  readonly digest: string;
  readonly content: T;
}

/** The files of one kind: read and compiled once in production, and on each change otherwise. */
export class ViewFiles<T> {
  readonly #folder: ViewFolder;
  readonly #compile: (source: string, path: string) => T;
  readonly #files = new Map<string, ViewFile<T>>();

  constructor(folder: ViewFolder, compile: (source: string, path: string) => T) {
    this.#folder = folder;
    this.#compile = compile;
  }

  get(name: string): ViewFile<T> | undefined {
    const known = this.#files.get(name);
    if (known && !this.#folder.reloads) return known;
    // One entry for each file, however a URL composes the accents in its name.
    if (name !== name.normalize()) return this.get(name.normalize());
    const path = this.#folder.find(name);
    if (path === undefined) return undefined;
    const source = readTextFile(path);
    const digest = hash('sha256', source, 'base64url');
    if (known?.digest === digest) return known;
    const file = { name, digest, content: this.#compile(source, path) };
    this.#files.set(name, file);
    return file;
  }
}

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../support/errors/neuron-error.ts';

/** The names in a folder, composed as a URL spells them, each with its spelling on disk. */
type Listing = ReadonlyMap<string, string>;

/**
 * The files under the views folder. A name is looked up in listings and never handed to the file
 * system, so one from a URL cannot leave the folder, and means the same on every platform.
 */
export class ViewFolder {
  readonly root: string;
  readonly reloads: boolean;
  readonly #listings = new Map<string, Listing>();

  constructor(root: string, reloads: boolean) {
    this.root = root;
    this.reloads = reloads;
  }

  /** The path on disk of a name such as `posts/show.eta`. */
  find(name: string): string | undefined {
    let path = this.root;
    for (const segment of name.normalize().split('/')) {
      const entry = this.#list(path).get(segment);
      if (entry === undefined) return undefined;
      path = join(path, entry);
    }
    return path;
  }

  /** The names of the files in one folder. */
  namesIn(folder: string): string[] {
    const path = folder === '.' ? this.root : this.find(folder);
    return path === undefined ? [] : [...this.#list(path).keys()];
  }

  /** The names of all files, at any depth. */
  *walk(folder = '.'): Generator<string> {
    for (const entry of this.namesIn(folder)) {
      const name = folder === '.' ? entry : `${folder}/${entry}`;
      if (this.namesIn(name).length > 0) yield* this.walk(name);
      else yield name;
    }
  }

  #list(path: string): Listing {
    const listing = this.#listings.get(path) ?? readListing(path);
    if (!this.reloads) this.#listings.set(path, listing);
    return listing;
  }
}

function readListing(path: string): Listing {
  try {
    const entries = readdirSync(path).filter((entry) => !entry.startsWith('.'));
    return new Map(entries.sort().map((entry) => [entry.normalize(), entry]));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(codeOf(error) ?? '')) return new Map();
    throw error;
  }
}

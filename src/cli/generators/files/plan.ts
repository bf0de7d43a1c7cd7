import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { readTextFile } from '../../../support/text/text-file.ts';
import { encodeLike } from './encoding.ts';

export interface PlannedFile {
  readonly content: string | Buffer;
  /** What to do if the file exists with other content. Under `--force`, `refuse` overwrites. */
  readonly ifExists: 'refuse' | 'keep' | 'update';
}

/** All that a generator wants to write. Nothing touches the disk until the plan is whole. */
export class Plan {
  readonly root: string;
  readonly force: boolean;
  /** By absolute path. */
  readonly files = new Map<string, PlannedFile>();
  /** For the user to read afterwards. */
  readonly notes: string[] = [];
  readonly nextCommands: string[] = [];
  /** So that a second edit of a file builds on the first. */
  readonly #edited = new Map<string, string>();

  constructor(root: string, force = false) {
    this.root = root;
    this.force = force;
  }

  create(path: string, content: string | Buffer): void {
    this.files.set(resolve(this.root, path), { content, ifExists: 'refuse' });
  }

  /** A file that several generators share, and that is the user's once it exists. */
  ensure(path: string, content: string): void {
    this.files.set(resolve(this.root, path), { content, ifExists: 'keep' });
  }

  /** Changes a file, which keeps its encoding and line ends. `start` stands in if there is none. */
  edit(path: string, change: (text: string) => string, start = ''): void {
    const file = resolve(this.root, path);
    const planned = this.#edited.get(file);
    if (!existsSync(file)) {
      this.#edited.set(file, change(planned ?? start));
      this.create(file, this.#edited.get(file) ?? '');
      return;
    }
    const before = planned ?? readTextFile(file);
    const after = change(before);
    if (after === before) return;
    this.#edited.set(file, after);
    this.files.set(file, { content: encodeLike(file, after), ifExists: 'update' });
  }
}

/**
 * What application code has read of one request. Both caches ask it whether an output may be
 * shared, and if not, why: they take a `mark` before the work, and look at what came since.
 */
export class Reads {
  #count = 0;
  #latest = '';
  #latestPersonal = '';
  #countAtLatestPersonal = 0;

  get mark(): number {
    return this.#count;
  }

  /** Something that may differ between visitors of one page, such as `the session`. */
  notePersonal(what: string): void {
    this.noteKeyed(what);
    this.#latestPersonal = what;
    this.#countAtLatestPersonal = this.#count;
  }

  /** Something that the page cache's key covers, though the view cache's does not. */
  noteKeyed(what: string): void {
    this.#latest = what;
    this.#count++;
  }

  /** What keeps a view out of the cache, if anything does. */
  since(mark: number): string | undefined {
    return this.#count > mark ? this.#latest : undefined;
  }

  /** What keeps a page out of the cache, if anything does. */
  personalSince(mark: number): string | undefined {
    return this.#countAtLatestPersonal > mark ? this.#latestPersonal : undefined;
  }
}

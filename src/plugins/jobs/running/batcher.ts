import { setImmediate as nextTurn } from 'node:timers/promises';

/** Writes together the items that arrive while the write before them is under way. */
export class Batcher<T> {
  readonly #write: (items: T[]) => Promise<unknown>;
  #next: { readonly items: T[]; readonly written: Promise<unknown> } | undefined;
  #last: Promise<unknown> = Promise.resolve();

  constructor(write: (items: T[]) => Promise<unknown>) {
    this.#write = write;
  }

  /** Settles as the write of its batch does. A caller that does not wait need not catch. */
  add(item: T): Promise<unknown> {
    if (!this.#next) {
      const items: T[] = [];
      this.#next = { items, written: this.#writeSoon(items, this.#last) };
      this.#last = this.#next.written.catch(() => {});
    }
    this.#next.items.push(item);
    return this.#next.written;
  }

  async drain(): Promise<void> {
    await this.#last;
  }

  async #writeSoon(items: T[], before: Promise<unknown>): Promise<unknown> {
    await before;
    await nextTurn();
    this.#next = undefined;
    return this.#write(items);
  }
}

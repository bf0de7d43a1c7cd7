import type { Request } from '../request.ts';
import { MAX_OFFERED, type Offer, type ReferencedRows } from './referenced-rows.ts';

/**
 * The rows that the forms of one response offer. A template cannot wait, and only it knows which
 * forms it shows. So it is rendered, what it asked for is fetched, and it is rendered again.
 */
export class FormOffers {
  readonly #fetched = new Map<ReferencedRows, Offer | undefined>();
  readonly #missing = new Set<ReferencedRows>();

  get isComplete(): boolean {
    return this.#missing.size === 0;
  }

  /** Empty until it has been fetched. */
  of(rows: ReferencedRows): Offer | undefined {
    if (this.#fetched.has(rows)) return this.#fetched.get(rows);
    this.#missing.add(rows);
    return [];
  }

  async complete(request: Request): Promise<void> {
    const missing = [...this.#missing];
    this.#missing.clear();
    for (const rows of missing) {
      const offer = await rows.offer(request);
      this.#fetched.set(rows, offer);
      if (offer) continue;
      request.log.warn(
        `A field of this page refers to more than ${MAX_OFFERED} rows, so it is shown as a plain input. Give it "options" or a "widget".`,
      );
    }
  }
}

/** One stored thing, as a survey sees it. */
export interface Occupant {
  readonly name: string;
  readonly size: number;
  readonly writtenAt: number;
  readonly expired: boolean;
}

interface Space {
  survey(): Promise<Occupant[]>;
  remove(name: string): Promise<unknown>;
}

/** Shares of the limit: a survey after writing this much, and what a trim starts at and leaves. */
const SURVEY_AFTER = 0.1;
const HIGH_WATER = 0.9;
const LOW_WATER = 0.7;

/** Keeps a storage that several processes write to near its size, dropping the oldest first. */
export class SizeLimit {
  readonly #max: number;
  readonly #space: Space;
  #surveyed: number | undefined;
  #writtenSince = 0;
  #trimming: Promise<void> | undefined;

  constructor(max: number, space: Space) {
    this.#max = max;
    this.#space = space;
  }

  /** Gives whether `size` bytes may be written. Waits only when there is no room yet. */
  async admit(size: number): Promise<boolean> {
    if (size > this.#max * (1 - LOW_WATER)) return false;
    if (this.#used + size > this.#max) await this.#trim(size);
    this.#writtenSince += size;
    if (this.#surveyed === undefined || this.#writtenSince > this.#max * SURVEY_AFTER) {
      // The write that follows meets the same failure, and reports it.
      this.#trim(0).catch(() => {});
    }
    return true;
  }

  get #used(): number {
    return (this.#surveyed ?? 0) + this.#writtenSince;
  }

  #trim(wanted: number): Promise<void> {
    this.#trimming ??= this.#makeRoom(wanted).finally(() => {
      this.#trimming = undefined;
    });
    return this.#trimming;
  }

  async #makeRoom(wanted: number): Promise<void> {
    const counted = this.#writtenSince;
    const occupants = await this.#space.survey();
    let used = occupants.reduce((sum, { size }) => sum + size, 0);
    if (used + wanted > this.#max * HIGH_WATER) {
      occupants.sort((a, b) => Number(b.expired) - Number(a.expired) || a.writtenAt - b.writtenAt);
      for (const { name, size, expired } of occupants) {
        if (!expired && used <= this.#max * LOW_WATER) break;
        await this.#space.remove(name);
        used -= size;
      }
    }
    this.#surveyed = used;
    this.#writtenSince -= counted;
  }
}

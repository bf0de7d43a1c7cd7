import type { CacheSettings } from '../../config/sections/cache.ts';

/** After a collection the storage rests this many times as long, however fast writes come. */
const REST_FACTOR = 20;

/** Lets a share of the writes start a collection of expired entries. */
export class Collector {
  readonly #collect: () => Promise<unknown>;
  readonly #divisor: number;
  readonly #winningDraws: number;
  #restUntil = 0;
  #running: Promise<void> | undefined;

  constructor(settings: CacheSettings, collect: () => Promise<unknown>) {
    this.#collect = collect;
    this.#divisor = settings.gc_divisor;
    this.#winningDraws = Math.round(settings.gc_probability * settings.gc_divisor);
  }

  draw(): void {
    const wins = Math.floor(Math.random() * this.#divisor) < this.#winningDraws;
    if (wins && Date.now() >= this.#restUntil) this.#running ??= this.#run();
  }

  async finish(): Promise<void> {
    await this.#running;
  }

  async #run(): Promise<void> {
    const startedAt = Date.now();
    await this.#collect();
    const took = Date.now() - startedAt;
    this.#restUntil = took < 50 ? 0 : Date.now() + took * REST_FACTOR;
    this.#running = undefined;
  }
}

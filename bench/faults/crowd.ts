import type { Lifetime } from './lifetime.ts';
import { Member } from './member.ts';
import { type Site, Visitor } from './visitor.ts';

const MEMBERS = ['ada', 'ben', 'cleo', 'dev', 'edith', 'femi'];
const READERS = 6;
/** Bounds the load: a visitor sends at most 100 requests a second. */
const THINK_MS = 10;

/** The visitors. Half keep their connections open, and half open one for each request. */
export class Crowd {
  readonly members: Member[];
  readonly #visitors: Visitor[];

  constructor(site: Site) {
    this.members = MEMBERS.map((name, index) => new Member(name, site, index % 2 === 0));
    const readers = Array.from(
      { length: READERS },
      (_, index) => new Visitor(`reader ${index + 1}`, site, index % 2 === 0),
    );
    this.#visitors = [...this.members, ...readers];
  }

  /** Keeps every visitor busy while `work` runs, then waits for their last answers. */
  async during<T>(lifetime: Lifetime, work: () => Promise<T>): Promise<T> {
    let isBusy = true;
    const browse = async (visitor: Visitor): Promise<void> => {
      while (isBusy) {
        await visitor.step();
        await lifetime.pause(THINK_MS);
      }
    };
    const working = work().finally(() => {
      isBusy = false;
    });
    // The work may be starting a server, which must not outlive the clean-up.
    const all = [working, ...this.#visitors.map(browse)];
    await Promise.allSettled(all);
    await Promise.all(all);
    return working;
  }
}

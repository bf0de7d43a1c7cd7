import type { Position, Problems } from '../../support/errors/problems.ts';

/** Who has each name, so that a second claim is reported with both owners. */
export class Claims {
  readonly #owners = new Map<string, string>();
  readonly #problems: Problems;
  readonly #at: Position | undefined;

  constructor(problems: Problems, at: Position | undefined) {
    this.#problems = problems;
    this.#at = at;
  }

  /**
   * `what` reads as in `the filter "audit"`, and `holder` is whoever other than a plugin has it.
   * False if it was taken.
   */
  take(plugin: string, what: string, holder?: string | false): boolean {
    const owner = this.#owners.get(what);
    if ((owner ?? plugin) === plugin && !holder) {
      this.#owners.set(what, plugin);
      return true;
    }
    let message = `the plugins "${owner}" and "${plugin}" both claim ${what}. Turn one off.`;
    if (owner === plugin) message = `the plugin "${plugin}" claims ${what} twice.`;
    if (!owner) message = `the plugin "${plugin}" claims ${what}, which ${holder} has already.`;
    this.#problems.error(this.#at, message);
    return false;
  }
}

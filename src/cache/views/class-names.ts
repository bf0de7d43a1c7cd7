import { hash } from 'node:crypto';

/** The method by which a class gives, as data, everything that can be read from an instance. */
export const CACHE_KEY = Symbol.for('neuron.cacheKey');

/** Names a class by its source, so that processes agree and a deploy that edits a getter shows. */
export class ClassNames {
  readonly #names = new WeakMap<object, string | undefined>();
  /** Classes that one factory makes share a source, and are told apart by a count. */
  readonly #counts = new Map<string, number>();

  /** Undefined for a class whose instances cannot be seen whole. */
  of(prototype: object): string | undefined {
    if (!this.#names.has(prototype)) this.#names.set(prototype, this.#name(prototype));
    return this.#names.get(prototype);
  }

  #name(prototype: object): string | undefined {
    const lineage = lineageOf(prototype);
    const revealing = lineage.findIndex((each) => Object.hasOwn(each, CACHE_KEY));
    if (revealing < 0) return undefined;
    const sources = lineage.map(({ constructor: type }) => `${type.name} ${type}`);
    // An inherited method cannot know the private fields of a subclass.
    if (sources.slice(0, revealing).some((source) => source.includes('.#'))) return undefined;
    const digest = hash('sha256', sources.join('\n'), 'base64url');
    const count = (this.#counts.get(digest) ?? 0) + 1;
    this.#counts.set(digest, count);
    return digest + count;
  }
}

function lineageOf(prototype: object | null): object[] {
  if (prototype === null || prototype === Object.prototype) return [];
  return [prototype, ...lineageOf(Object.getPrototypeOf(prototype))];
}

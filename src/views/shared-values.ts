import type { ViewCache } from '../cache/views/view-cache.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { LocalsFactory } from './templates/locals.ts';

export interface ShareOptions {
  /**
   * A promise that the value gives the same on every request, as a function that formats a date
   * does. Pages that read it may then be cached.
   */
  readonly stable?: boolean;
}

export interface LazyShareOptions extends ShareOptions {
  /** Changes when a stable value does, so that pages cached before a deploy are not served. */
  readonly version?: string;
  /** The value outside a request. Without it, a template that reads the value there fails. */
  readonly standalone?: () => unknown;
  /** In place of `stable`: gives a text that changes whenever the value would. */
  readonly digest?: () => string;
}

export interface SharedValue<C> {
  read(context: C): unknown;
  readStandalone(): unknown;
  /** Tells one state of the value from another; undefined when nothing can. */
  digest(): string | undefined;
}

/** The values that every template can read. */
export class SharedValues<C> {
  readonly locals = new LocalsFactory();
  /** Stands for the set of names: a name that was not shared read as undefined. */
  namesDigest = '';
  readonly #values = new Map<string, SharedValue<C>>();
  readonly #cache: ViewCache;

  constructor(cache: ViewCache) {
    this.#cache = cache;
  }

  get all(): ReadonlyMap<string, SharedValue<C>> {
    return this.#values;
  }

  get(name: string): SharedValue<C> | undefined {
    return this.#values.get(name);
  }

  add(name: string, value: unknown, { stable = false }: ShareOptions = {}): void {
    const version = stable ? this.#outline(value) : undefined;
    const read = (): unknown => value;
    const digest = (): string | undefined => version ?? this.#cache.digest(value);
    this.#set(name, { read, readStandalone: read, digest });
  }

  addLazy(name: string, read: (context: C) => unknown, options: LazyShareOptions = {}): void {
    const version = options.stable ? this.#outline([read, options.version]) : undefined;
    const readStandalone = options.standalone ?? (() => refuseWithoutRequest(name));
    this.#set(name, { read, readStandalone, digest: options.digest ?? (() => version) });
  }

  #set(name: string, value: SharedValue<C>): void {
    this.#values.set(name, value);
    this.locals.inherit(name);
    this.namesDigest = this.#outline([...this.#values.keys()].sort());
  }

  /** A digest of as much as can be seen of a value: of a function, that is its source text. */
  #outline(value: unknown): string {
    const isObject = typeof value === 'object' && value !== null;
    const parts = (isObject ? Object.entries(value) : [['', value]]).map(([key, part]) => [
      key,
      typeof part === 'function' ? String(part) : this.#cache.digest(part),
    ]);
    return this.#cache.digest(value) ?? this.#cache.digest(parts) ?? '';
  }
}

function refuseWithoutRequest(name: string): never {
  const message = `it.${name} comes from a request, and this render has none. Give "${name}" in the data.`;
  throw new NeuronError('E_NO_REQUEST', message);
}

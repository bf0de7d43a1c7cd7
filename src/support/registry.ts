import { checkFunction } from './errors/arguments.ts';
import { NeuronError } from './errors/neuron-error.ts';
import { didYouMean } from './errors/suggest.ts';

/**
 * Gives types to the names in a registry.
 *
 * ```ts
 * declare module 'neuron-mvc' {
 *   interface RegistryEntries { mailer: Mailer }
 * }
 * ```
 */
// biome-ignore lint/suspicious/noEmptyInterface: applications merge their names into it
export interface RegistryEntries {}

/**
 * A key that carries the type of its value. Two keys are never the same, whatever their names.
 *
 * ```ts
 * export const mailer = new RegistryKey<Mailer>('mailer');
 * ```
 */
export class RegistryKey<T> {
  readonly name: string;
  declare protected readonly type: T;

  constructor(name: string) {
    this.name = name;
  }
}

type Key = keyof RegistryEntries | (string & {}) | RegistryKey<unknown>;

type ValueOf<K> =
  K extends RegistryKey<infer T>
    ? T
    : K extends keyof RegistryEntries
      ? RegistryEntries[K]
      : unknown;

type Entry = { value: unknown } | { create: (registry: Registry) => unknown; creating: boolean };

/** Values by key: `app.registry` for the application, `request.store` for one request. */
export class Registry {
  // Made on first use, because most requests store nothing.
  #entries: Map<Key, Entry> | undefined;
  #replacements: Map<Key, { value: unknown }[]> | undefined;

  set<K extends Key>(key: K, value: ValueOf<K>): this {
    return this.#put(key, { value });
  }

  /** Makes the value when it is first read, and keeps it. */
  factory<K extends Key>(key: K, create: (registry: Registry) => ValueOf<K>): this {
    checkFunction(create, 'factory(key, () => value)');
    return this.#put(key, { create, creating: false });
  }

  get<K extends Key>(key: K): ValueOf<K> | undefined {
    const entry = this.#find(key);
    if (entry === undefined || 'value' in entry) return entry?.value as ValueOf<K> | undefined;
    if (entry.creating) {
      throw new NeuronError('E_REGISTRY', `The factory of "${nameOf(key)}" needs its own result.`);
    }
    entry.creating = true;
    try {
      const value = entry.create(this) as ValueOf<K>;
      this.set(key, value);
      return value;
    } finally {
      entry.creating = false;
    }
  }

  /** Like `get`, but a missing key is an error that names it. */
  require<K extends Key>(key: K): ValueOf<K> {
    if (this.has(key)) return this.get(key) as ValueOf<K>;
    const name = nameOf(key);
    const others = [...(this.#entries?.keys() ?? [])].map(nameOf).filter((each) => each !== name);
    const message = `The registry holds no "${name}".${didYouMean(name, others)}`;
    throw new NeuronError('E_REGISTRY', message);
  }

  has(key: Key): boolean {
    return this.#find(key) !== undefined;
  }

  delete(key: Key): boolean {
    return this.#entries?.delete(key) ?? false;
  }

  /** A live view of a key, which need not be written yet. */
  ref<K extends Key>(key: K): { readonly value: ValueOf<K> | undefined } {
    const read = (): ValueOf<K> | undefined => this.get(key);
    return {
      get value() {
        return read();
      },
    };
  }

  /** For tests: readers get `value`, whatever is set later, until the returned function is called. */
  replace<K extends Key>(key: K, value: ValueOf<K>): () => void {
    this.#replacements ??= new Map();
    const stack = this.#replacements.get(key) ?? [];
    const replacement = { value };
    this.#replacements.set(key, stack);
    stack.push(replacement);
    return () => {
      if (stack.includes(replacement)) stack.splice(stack.indexOf(replacement), 1);
    };
  }

  #find(key: Key): Entry | undefined {
    return this.#replacements?.get(key)?.at(-1) ?? this.#entries?.get(key);
  }

  #put(key: Key, entry: Entry): this {
    this.#entries ??= new Map();
    this.#entries.set(key, entry);
    return this;
  }
}

function nameOf(key: Key): string {
  return typeof key === 'string' ? key : key.name;
}

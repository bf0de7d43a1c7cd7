import { messageOf, NeuronError } from '../../support/errors/neuron-error.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { isPlainObject, setOwn } from '../../support/objects.ts';
import { checkedOptions } from '../arguments.ts';
import { parseJson } from '../compile/collections.ts';
import { classOf, type DescribedClass, isDto, isDtoClass } from '../description.ts';
import { realValues, restoreDto } from '../instances/real-values.ts';
import { JSON_GAPS, OPTIONAL_TYPES, type SynthType } from './built-ins.ts';

export interface SynthOptions {
  /** The key that marks a tagged value. The default is `$type`. */
  readonly tagKey?: string;
  /** Set one to `false` to turn it off. */
  readonly builtIns?: { readonly [Name in keyof typeof OPTIONAL_TYPES | 'Dto']?: boolean };
  /** The deepest nesting. The default is 500. */
  readonly maxDepth?: number;
}

const VERSION = 1;
/** Wraps a plain object that happens to have the tag key. */
const ESCAPE = 'Object';

/**
 * Takes object graphs to JSON and back, as instances.
 *
 * ```ts
 * const synth = new Synth().register('Money', {
 *   type: Money,
 *   dehydrate: (money) => money.cents,
 *   hydrate: (cents) => new Money(cents),
 * });
 * synth.parse(synth.stringify({ price: new Money(250), at: new Date() }));
 * ```
 */
export class Synth {
  readonly #tagKey: string;
  readonly #maxDepth: number;
  readonly #learnsDtos: boolean;
  readonly #types = new Map<string, SynthType>();
  readonly #names = new Map<unknown, string>();

  constructor({ tagKey = '$type', builtIns = {}, maxDepth = 500 }: SynthOptions = {}) {
    if (tagKey === 'value' || tagKey === '__proto__')
      throw failure(`"${tagKey}" cannot be the tag key.`);
    checkedOptions('builtIns', builtIns, [...Object.keys(OPTIONAL_TYPES), 'Dto']);
    this.#tagKey = tagKey;
    this.#maxDepth = maxDepth;
    this.#learnsDtos = builtIns.Dto !== false;
    for (const [name, type] of Object.entries({ ...OPTIONAL_TYPES, ...JSON_GAPS })) {
      if (builtIns[name as keyof typeof builtIns] !== false) this.register(name, type as SynthType);
    }
  }

  /** A DTO class needs no functions. Register it in each process that reads what another wrote. */
  register<T, Data>(name: string, definition: SynthType<T, Data> | DescribedClass): this {
    const type = (isDtoClass(definition) ? dtoType(definition) : definition) as SynthType;
    if (typeof type?.dehydrate !== 'function' || typeof type.hydrate !== 'function') {
      throw failure(
        'register() takes a name, and then a DTO class or { type, dehydrate, hydrate }.',
      );
    }
    const isRepeat = isDtoClass(definition) && this.#types.get(name)?.type === definition;
    if (name === ESCAPE || (this.#types.has(name) && !isRepeat)) {
      throw failure(`The name "${name}" is taken. Register this type under another.`);
    }
    this.#types.set(name, type);
    if (type.type) this.#names.set(type.type, name);
    return this;
  }

  /** Gives data that `JSON.stringify` writes without loss. */
  dehydrate(value: unknown): unknown {
    return this.#dehydrate(value, [], new Set());
  }

  hydrate(data: unknown): unknown {
    return this.#hydrate(data, 0);
  }

  /** JSON text that carries the version of the format, for storage. */
  stringify(value: unknown): string {
    return JSON.stringify({ synth: VERSION, value: this.dehydrate(value) });
  }

  parse(text: string): unknown {
    const stored = parseJson(text);
    if (!isPlainObject(stored) || typeof stored.synth !== 'number') {
      throw failure('This text was not written by stringify().');
    }
    if (stored.synth === VERSION) return this.hydrate(stored.value);
    throw failure(
      `This text has format ${stored.synth}, and this release reads format ${VERSION}.`,
    );
  }

  #dehydrate(value: unknown, path: string[], ancestors: Set<unknown>): unknown {
    if (isJsonScalar(value)) return value;
    if (ancestors.has(value))
      throw failure(`${placeOf(path)} contains itself: a cycle cannot be stored.`);
    if (ancestors.size >= this.#maxDepth) throw this.#tooDeep();
    const inner = (item: unknown, key: string | number): unknown => {
      path.push(String(key));
      const data = this.#dehydrate(item, path, ancestors);
      path.pop();
      return data;
    };
    ancestors.add(value);
    let data: unknown;
    const name = this.#nameOf(value);
    if (name !== undefined) {
      const payload = this.#types.get(name)?.dehydrate(value);
      data = this.#tag(name, this.#dehydrate(payload, path, ancestors));
    } else if (Array.isArray(value)) {
      data = Array.from(value, inner);
    } else if (isPlainObject(value)) {
      data = mapValues(value, inner);
      if (Object.hasOwn(value, this.#tagKey)) data = this.#tag(ESCAPE, data);
    } else {
      const kind = typeof value === 'object' ? value?.constructor?.name : typeof value;
      throw failure(
        `${placeOf(path)} has the type ${kind}, which is not registered. Call register() for it, with its class as "type".`,
      );
    }
    ancestors.delete(value);
    return data;
  }

  #hydrate(data: unknown, depth: number): unknown {
    if (typeof data !== 'object' || data === null) return data;
    if (depth >= this.#maxDepth) throw this.#tooDeep();
    const inner = (item: unknown) => this.#hydrate(item, depth + 1);
    if (Array.isArray(data)) return data.map(inner);
    if (!Object.hasOwn(data, this.#tagKey)) return mapValues(data, inner);
    const { [this.#tagKey]: tag, value } = data as Record<string, unknown>;
    if (tag === ESCAPE && isPlainObject(value)) return mapValues(value, inner);
    const name = typeof tag === 'string' ? tag : JSON.stringify(tag);
    const type = this.#types.get(name);
    if (!type) {
      const hint = didYouMean(name, this.#types.keys()) || ' Call register() for it.';
      throw failure(`The tag ${JSON.stringify(name)} names no registered type.${hint}`);
    }
    const payload = inner(value);
    try {
      return type.hydrate(payload);
    } catch (cause) {
      throw failure(`A stored ${name} cannot be read: ${messageOf(cause)}`, { cause });
    }
  }

  #nameOf(value: unknown): string | undefined {
    const known = this.#names.get(
      value instanceof Object && Object.getPrototypeOf(value).constructor,
    );
    if (known !== undefined) return known;
    for (const [name, type] of this.#types) if (matches(type, name, value)) return name;
    if (!this.#learnsDtos || !isDto(value)) return undefined;
    const Class = classOf(value);
    this.register(Class.name, Class);
    return Class.name;
  }

  #tag(name: string, value: unknown): object {
    return { [this.#tagKey]: name, value };
  }

  #tooDeep(): NeuronError {
    return failure(`The value is nested deeper than maxDepth, which is ${this.#maxDepth}.`);
  }
}

function dtoType(Class: DescribedClass): SynthType<object> {
  return { type: Class, dehydrate: realValues, hydrate: (data) => restoreDto(Class, data) };
}

function matches(type: SynthType, name: string, value: unknown): boolean {
  if (type.match) return type.match(value);
  return (
    !type.type && value instanceof Object && Object.getPrototypeOf(value).constructor?.name === name
  );
}

function isJsonScalar(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  return value === null || typeof value === 'string' || typeof value === 'boolean';
}

function mapValues(object: object, convert: (value: unknown, key: string) => unknown): object {
  const result = {};
  for (const [key, value] of Object.entries(object)) setOwn(result, key, convert(value, key));
  return result;
}

function placeOf(path: string[]): string {
  return path.length > 0 ? `The value at ${path.join('.')}` : 'The value';
}

function failure(message: string, options?: ErrorOptions): NeuronError {
  return new NeuronError('E_SYNTH', message, options);
}

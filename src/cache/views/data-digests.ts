import { hash } from 'node:crypto';
import { types } from 'node:util';
import { SafeHtml } from '../../support/text/html.ts';
import { CACHE_KEY, ClassNames } from './class-names.ts';

const LONE_SURROGATE = /\p{Cs}/u;
/** Thrown instead of an Error, which would capture a stack on each such render. */
const OPAQUE = Symbol('opaque');

/**
 * Digests data so that two values share a digest only if no template can tell them apart. What
 * cannot be seen whole (a function, a getter, a proxy, an instance with private state) has none.
 */
export class DataDigests {
  readonly #classes = new ClassNames();

  of(value: unknown, prefix = ''): string | undefined {
    let text: string;
    try {
      text = prefix + new Describer(this.#classes).describe(value);
    } catch {
      // Also data nested too deeply to walk, which the render may never look into.
      return undefined;
    }
    // UTF-8 gives all lone surrogates the same bytes.
    return hash('sha256', LONE_SURROGATE.test(text) ? JSON.stringify(text) : text, 'hex');
  }
}

/** Writes a value as text in which each part starts with its kind and has a known end. */
class Describer {
  readonly #classes: ClassNames;
  readonly #seen = new Map<object, number>();

  constructor(classes: ClassNames) {
    this.#classes = classes;
  }

  describe(value: unknown): string {
    switch (typeof value) {
      case 'string':
        return `s${value.length}:${value}`;
      case 'number':
        return Object.is(value, -0) ? 'n-0;' : `n${value};`;
      case 'bigint':
        return `i${value};`;
      case 'boolean':
        return value ? 't' : 'f';
      case 'undefined':
        return 'u';
      case 'object':
        return value === null ? 'z' : this.#object(value);
      default:
        throw OPAQUE;
    }
  }

  #object(object: object): string {
    // `row === it.selected` tells one object met twice from two equal ones.
    const earlier = this.#seen.get(object);
    if (earlier !== undefined) return `r${earlier};`;
    this.#seen.set(object, this.#seen.size);
    if (types.isProxy(object)) throw OPAQUE;

    const prototype: object | null = Object.getPrototypeOf(object);
    switch (prototype) {
      case Object.prototype:
        return `O${this.#fields(object)}`;
      case null:
        return `N${this.#fields(object)}`;
      case Array.prototype:
        return `A${this.#fields(object)}`;
      case Date.prototype:
        return `D${(object as Date).getTime()}${this.#fields(object)}`;
      case Map.prototype:
      case Set.prototype: {
        const items = this.describe([...(object as Iterable<unknown>)]);
        return `${prototype === Map.prototype ? 'M' : 'S'}${items}${this.#fields(object)}`;
      }
      case SafeHtml.prototype:
        return `H${this.describe(object.valueOf())}`;
      case Buffer.prototype:
        return `B${hash('sha256', object as Buffer, 'hex')}`;
      default:
        return this.#instance(object, prototype);
    }
  }

  #instance(instance: object, prototype: object): string {
    const name = this.#classes.of(prototype);
    if (name === undefined) throw OPAQUE;
    return `C${name};${this.describe(Reflect.get(instance, CACHE_KEY).call(instance))}`;
  }

  /** Every own property, those that JSON leaves out included. */
  #fields(object: object): string {
    let text = '{';
    for (const key of Reflect.ownKeys(object)) {
      const field = Object.getOwnPropertyDescriptor(object, key);
      if (typeof key === 'symbol' || !field || field.get) throw OPAQUE;
      text += `${key.length}${field.enumerable ? ':' : '!'}${key}${this.describe(field.value)}`;
    }
    return `${text}}`;
  }
}

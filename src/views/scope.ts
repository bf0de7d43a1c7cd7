import { NeuronError } from '../support/errors.ts';
import { isPlainObject } from '../support/objects.ts';

export interface SharedReader {
  readShared(name: string): unknown;
}

/** A template's `it`: its own keys are the data, and it inherits the shared values. */
class Scope {
  readonly #reader: SharedReader;

  constructor(reader: SharedReader) {
    this.#reader = reader;
  }

  static read(scope: Scope, name: string): unknown {
    return scope.#reader.readShared(name);
  }
}

// Hides the inherited setter, so that data with a `__proto__` key is only data.
Object.defineProperty(Scope.prototype, '__proto__', { value: undefined, writable: true });

/** Makes the `it` of one application's templates. */
export class Scopes {
  readonly #Scope = class extends Scope {};

  /** Inherited and not enumerable, so neither spreading nor printing `it` computes the value. */
  inherit(name: string): void {
    Object.defineProperty(this.#Scope.prototype, name, {
      configurable: true,
      get(this: Scope) {
        return Scope.read(this, name);
      },
      set(this: Scope, value: unknown) {
        define(this, name, value);
      },
    });
  }

  create(reader: SharedReader): Record<string, unknown> {
    return new this.#Scope(reader) as unknown as Record<string, unknown>;
  }
}

/** Copies data into a scope, so that what a template sets never reaches the action's object. */
export function fill(scope: object, data: unknown): void {
  if (data === undefined || data === null) return;
  if (typeof data !== 'object' || Array.isArray(data)) {
    const kind = Array.isArray(data) ? 'list' : typeof data;
    const message = `The data of a template must be an object, such as { posts }, not a ${kind}.`;
    throw new NeuronError('E_VIEW_DATA', message);
  }
  Object.assign(scope, data);
  if (data instanceof Scope) copyForwarded(scope, data);
  else if (!isPlainObject(data)) forwardMembers(scope, data);
}

/** The scopes that forward to an instance, and that instance. */
const instances = new WeakMap<object, object>();

function copyForwarded(scope: object, source: Scope): void {
  const instance = instances.get(source);
  if (instance) forwardMembers(scope, instance);
}

/** A model or DTO given as the data keeps its getters, methods and hidden fields. */
function forwardMembers(scope: object, instance: object): void {
  instances.set(scope, instance);
  let owner: object | null = instance;
  for (; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) {
      if (name === 'constructor' || Object.hasOwn(scope, name)) continue;
      Object.defineProperty(scope, name, {
        configurable: true,
        get() {
          const member: unknown = Reflect.get(instance, name);
          return typeof member === 'function' ? member.bind(instance) : member;
        },
        set: (value: unknown) => define(scope, name, value),
      });
    }
  }
}

function define(scope: object, name: string, value: unknown): void {
  const descriptor = { value, enumerable: true, writable: true, configurable: true };
  Object.defineProperty(scope, name, descriptor);
}

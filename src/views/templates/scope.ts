import { NeuronError } from '../../support/errors/neuron-error.ts';
import { isPlainObject } from '../../support/objects.ts';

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

/** The scopes that hold members of an instance, which `Object.assign` would not copy. */
const forwarding = new WeakSet<object>();

/** Copies data into a scope, so that what a template sets never reaches the action's object. */
export function fill(scope: object, data: unknown): void {
  if (data === undefined || data === null) return;
  if (typeof data !== 'object' || Array.isArray(data) || data instanceof Promise) refuse(data);
  Object.assign(scope, data);
  if (!(data instanceof Scope)) {
    if (!isPlainObject(data)) forwardMembers(scope, data);
  } else if (forwarding.has(data)) {
    forwarding.add(Object.defineProperties(scope, Object.getOwnPropertyDescriptors(data)));
  }
}

function refuse(data: unknown): never {
  const kind = Array.isArray(data) ? 'list' : data instanceof Promise ? 'promise' : typeof data;
  const message = `The data of a template must be an object, such as { posts }, not a ${kind}.`;
  throw new NeuronError('E_VIEW_DATA', message);
}

/** A model or DTO given as the data keeps its getters, methods and hidden fields. */
function forwardMembers(scope: object, instance: object): void {
  forwarding.add(scope);
  const copied = new Set(['constructor', ...Object.keys(instance)]);
  let owner: object | null = instance;
  for (; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) {
      if (copied.has(name)) continue;
      Object.defineProperty(scope, name, {
        configurable: true,
        enumerable: false,
        get() {
          const member: unknown = Reflect.get(instance, name);
          return typeof member === 'function' ? member.bind(instance) : member;
        },
        set(this: object, value: unknown) {
          define(this, name, value);
        },
      });
    }
  }
}

function define(scope: object, name: string, value: unknown): void {
  const descriptor = { value, enumerable: true, writable: true, configurable: true };
  Object.defineProperty(scope, name, descriptor);
}

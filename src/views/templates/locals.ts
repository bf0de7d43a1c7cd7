import { NeuronError } from '../../support/errors/neuron-error.ts';
import { isPlainObject } from '../../support/objects.ts';

export interface SharedReader {
  readShared(name: string): unknown;
}

/** A template's `it`: its own keys are the data, and it inherits the shared values. */
class Locals {
  readonly #reader: SharedReader;

  constructor(reader: SharedReader) {
    this.#reader = reader;
  }

  static read(locals: Locals, name: string): unknown {
    return locals.#reader.readShared(name);
  }
}

// Hides the inherited setter, so that data with a `__proto__` key is only data.
Object.defineProperty(Locals.prototype, '__proto__', { value: undefined, writable: true });

/** Makes the `it` of one application's templates. */
export class LocalsFactory {
  readonly #Locals = class extends Locals {};

  /** Inherited and not enumerable, so neither spreading nor printing `it` computes the value. */
  inherit(name: string): void {
    Object.defineProperty(this.#Locals.prototype, name, {
      configurable: true,
      get(this: Locals) {
        return Locals.read(this, name);
      },
      set(this: Locals, value: unknown) {
        define(this, name, value);
      },
    });
  }

  create(reader: SharedReader): Record<string, unknown> {
    return new this.#Locals(reader) as unknown as Record<string, unknown>;
  }
}

/** The locals that hold members of an instance, which `Object.assign` would not copy. */
const forwarding = new WeakSet<object>();

/** Copies data into locals, so that what a template sets never reaches the action's object. */
export function fill(locals: object, data: unknown): void {
  if (data === undefined || data === null) return;
  if (typeof data !== 'object' || Array.isArray(data) || data instanceof Promise) refuse(data);
  Object.assign(locals, data);
  if (!(data instanceof Locals)) {
    if (!isPlainObject(data)) forwardMembers(locals, data);
  } else if (forwarding.has(data)) {
    forwarding.add(Object.defineProperties(locals, Object.getOwnPropertyDescriptors(data)));
  }
}

function refuse(data: unknown): never {
  const kind = Array.isArray(data) ? 'list' : data instanceof Promise ? 'promise' : typeof data;
  const message = `The data of a template must be an object, such as { posts }, not a ${kind}.`;
  throw new NeuronError('E_VIEW_DATA', message);
}

/** A model or DTO given as the data keeps its getters, methods and hidden fields. */
function forwardMembers(locals: object, instance: object): void {
  forwarding.add(locals);
  const copied = new Set(['constructor', ...Object.keys(instance)]);
  let owner: object | null = instance;
  for (; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) {
      if (copied.has(name)) continue;
      Object.defineProperty(locals, name, {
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

function define(locals: object, name: string, value: unknown): void {
  const descriptor = { value, enumerable: true, writable: true, configurable: true };
  Object.defineProperty(locals, name, descriptor);
}

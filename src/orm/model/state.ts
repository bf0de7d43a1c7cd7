import type { Include } from '../query/query-state.ts';
import type { Attribute } from './attribute.ts';
import type { Layout } from './layout.ts';

/** Tells the constructor that the values will come from a row, so no default is needed. */
export const FROM_ROW = Object.freeze({});

const NOTHING: readonly never[] = [];

/** One write, of one model or several, for which others of the same models wait. */
export interface Turn {
  readonly runsHooks: boolean;
  readonly waiting: (() => void)[];
  isOver: boolean;
}

/** What the ORM knows of a model beyond its properties. */
export class ModelState {
  /** The row as it was last read or written. Absent until the model is stored. */
  layout: Layout | undefined;
  row: readonly unknown[] = NOTHING;
  /** The relations that are loaded, with the queries that loaded them. */
  includes: readonly Include[] = NOTHING;
  /** The names of the counts and other values that the query added. */
  extras: readonly string[] = NOTHING;
  /** The columns of a new model that are null only because it was given nothing for them. */
  unset: readonly Attribute[] = NOTHING;
  /** What the constructor gave each column, until the first save. */
  initial: readonly unknown[] = NOTHING;
  /** Whether its row was deleted through it. */
  isDeleted = false;
  /** Its latest write. */
  turn: Turn | undefined;
  passwords: Map<string, unknown> | undefined;
}

/** Keeps the state out of reach of templates, JSON and the names of columns. */
export class Stateful {
  readonly #state = new ModelState();

  static stateOf(model: Stateful): ModelState {
    return model.#state;
  }
}

/** A model as the ORM's own code sees it. */
export type AnyModel = Stateful & Record<string, unknown>;

export const stateOf: (model: Stateful) => ModelState = Stateful.stateOf;

/** The value as it was read or written; `undefined` if it was not selected. */
export function storedValue({ layout, row }: ModelState, attribute: Attribute): unknown {
  return row[layout?.attributes.indexOf(attribute) ?? -1];
}

/** The value of a property, but a new password as it waits to be hashed. */
export function currentValue(model: AnyModel, { property, spec }: Attribute): unknown {
  return spec.kind === 'password' ? stateOf(model).passwords?.get(property) : model[property];
}

/** Gives the model a value that is already in its final form. */
export function put(model: AnyModel, { property, spec }: Attribute, value: unknown): void {
  const state = stateOf(model);
  if (spec.kind === 'password') {
    state.passwords ??= new Map();
    state.passwords.set(property, value);
    // A class field of this name would stand in front of the accessor.
    if (Object.hasOwn(model, property)) delete model[property];
  } else {
    const writable = !spec.primary || !state.layout;
    const descriptor = { value, writable, enumerable: !spec.hidden, configurable: true };
    Object.defineProperty(model, property, descriptor);
  }
}

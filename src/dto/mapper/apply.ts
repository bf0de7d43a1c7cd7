import { isPlainObject } from '../../support/objects.ts';
import { readKey } from '../paths.ts';

/** A key of the target, or the step into each item of a list. */
export type Step = string | typeof EACH;
export const EACH = Symbol('each');

export interface Route {
  readonly source: readonly string[];
  readonly target: readonly Step[];
  /** Other routes fill what lies inside, so this one only says that it is there. */
  readonly isFrame: boolean;
}

/** The values that a path finds in each item of a list on its way. */
class Spread {
  readonly items: readonly unknown[];

  constructor(items: readonly unknown[]) {
    this.items = items;
  }
}

export function applyRoutes(routes: readonly Route[], source: unknown): object {
  let target: unknown = {};
  for (const route of routes)
    target = place(target, route.target, find(source, route.source), route);
  return target as object;
}

function find(source: unknown, path: readonly string[]): unknown {
  const [key, ...rest] = path;
  if (key === undefined) return source;
  if (!Array.isArray(source) || /^\d+$/.test(key)) return find(readKey(source, key), rest);
  // Lists directly inside lists are not entered, so the path bounds the depth.
  return new Spread(source.map((item) => (Array.isArray(item) ? undefined : find(item, path))));
}

/** Gives `existing` with `value` put at `steps`. */
function place(existing: unknown, steps: readonly Step[], value: unknown, route: Route): unknown {
  if (value === undefined) return existing;
  const [step, ...rest] = steps;
  if (step === undefined) {
    return route.isFrame && isObject(value) ? (existing ?? {}) : gather(value);
  }
  if (step !== EACH) {
    const object = isPlainObject(existing) ? existing : {};
    object[step] = place(readKey(object, step), rest, value, route);
    return object;
  }
  if (value === null) return existing ?? (rest.length === 0 ? null : undefined);
  const list = Array.isArray(existing) ? existing : [];
  for (const [index, item] of itemsIn(value, steps).entries()) {
    // An item keeps its place even when it lacks this key, so that its other keys line up.
    list[index] = place(
      list[index] ?? (rest.length > 0 ? emptyFor(rest) : undefined),
      rest,
      item,
      route,
    );
  }
  return rest.length === 0 && !route.isFrame ? list.filter((item) => item !== undefined) : list;
}

/** Where the source crosses more lists than the target has, the outer ones are joined. */
function itemsIn(value: unknown, steps: readonly Step[]): readonly unknown[] {
  if (!(value instanceof Spread)) return Array.isArray(value) ? value : [value];
  const isLastList = steps.lastIndexOf(EACH) === 0;
  const isNested = (item: unknown) =>
    item instanceof Spread || (steps.length === 1 && Array.isArray(item));
  if (!isLastList || !value.items.some(isNested)) return value.items;
  return value.items.flatMap((item) => (item === undefined ? [] : itemsIn(item, steps)));
}

/** Many values for one field stay a list, for validation to refuse: none is picked. */
function gather(value: unknown): unknown {
  return value instanceof Spread ? value.items.map(gather) : value;
}

function emptyFor([step]: readonly Step[]): unknown {
  return step === EACH ? [] : {};
}

function isObject(value: unknown): boolean {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !(value instanceof Spread)
  );
}

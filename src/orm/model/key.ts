import type { Encoded } from '../columns/codecs.ts';
import { InvalidQuery, quoted } from '../errors.ts';
import { checkDefined } from '../query/checks.ts';
import { among, compare } from '../query/clauses/conditions.ts';
import { blankState, type Clause, narrow, type QueryState } from '../query/query-state.ts';
import { allOf, Bound, type Expression, equal } from '../sql/statement.ts';
import { identityOf } from './attribute.ts';
import type { Definition } from './definition.ts';
import { type AnyModel, stateOf, storedValue } from './state.ts';

/** SQLite nests a chain of `or`, and refuses more than 1,000 levels. */
const COMPOSITE_KEYS_AT_ONCE = 200;

/** How many keys one statement may name. Undefined for the usual number. */
export function keysAtOnce({ keys }: Definition): number | undefined {
  return keys.length > 1 ? COMPOSITE_KEYS_AT_ONCE : undefined;
}

/** A key that the application gave, as one value for each column of the key. */
export function partsOfKey(definition: Definition, key: unknown): readonly unknown[] {
  const keys = definition.requireKeys();
  const parts = keys.length === 1 ? [key] : key;
  if (!Array.isArray(parts) || parts.length !== keys.length) {
    const names = keys.map(({ property }) => property).join(', ');
    throw new InvalidQuery(`The key of a ${definition.name} is [${names}], not ${quoted(key)}.`);
  }
  for (const [place, { property }] of keys.entries()) checkDefined(property, parts[place]);
  return parts;
}

/** The rows with any of the keys that the application gave. */
export function hasKeyAmong(definition: Definition, given: readonly unknown[]): Clause {
  const all = given.map((key) => partsOfKey(definition, key));
  return (context) => {
    const { dialect } = context;
    const operands = definition.keys.map((attribute) => context.own(attribute));
    const [first] = operands;
    if (first && operands.length === 1 && all.length > 1)
      return among(first, given, false, dialect);
    const matches = (parts: readonly unknown[]): Expression => ({
      and: operands.map((operand, place) => compare(operand, '=', parts[place], dialect)),
    });
    return { or: all.map(matches) };
  };
}

/** The key just as the database gave it, so that it finds its row whatever its spelling. */
export function keyCells(model: AnyModel, definition: Definition): Encoded[] {
  const state = stateOf(model);
  return definition.requireKeys().map((key) => {
    const stored = storedValue(state, key);
    if (stored !== undefined) return stored as Encoded;
    throw new InvalidQuery(
      state.layout
        ? `This ${definition.name} was selected without its key. Add "${key.property}" to select().`
        : `This ${definition.name} is not stored. Save it first.`,
    );
  });
}

/** The same text for all models of one row. */
export function rowIdentity(model: AnyModel, definition: Definition): string {
  const cells = keyCells(model, definition);
  const parts = definition.keys.map((key, place) => {
    const cell = cells[place] ?? null;
    return identityOf(key.codec.encode(key.decode(cell)) ?? cell);
  });
  return JSON.stringify([definition.table, ...parts]);
}

export function isRowOf(model: AnyModel, definition: Definition): Expression | undefined {
  const cells = keyCells(model, definition);
  return allOf(
    definition.keys.map(({ name }, place) =>
      equal({ column: name }, new Bound(cells[place] ?? null)),
    ),
  );
}

/** The rows of stored models, in the trash or not. */
export function rowsOf(models: readonly AnyModel[], definition: Definition): QueryState {
  const keys = models.map((model) => keyCells(model, definition));
  return narrow({ ...blankState(definition), trashed: 'with' }, rowsWithCells(keys, definition));
}

/** The rows with these keys, each as the database gave it. */
export function rowsWithCells(keys: readonly Encoded[][], definition: Definition): Clause {
  return ({ alias, dialect }) => {
    const columns = definition.keys.map(({ name }) => ({ table: alias, column: name }));
    const [value, second] = columns;
    if (value && !second) return among({ value }, keys.flat(), false, dialect);
    const matches = (cells: Encoded[]): Expression => ({
      and: columns.map((column, place) => equal(column, new Bound(cells[place] ?? null))),
    });
    return { or: keys.map(matches) };
  };
}

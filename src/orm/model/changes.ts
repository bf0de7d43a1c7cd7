import type { Encoded } from '../columns/codecs.ts';
import { NewPassword } from '../columns/password.ts';
import type { Engine } from '../connection/engine.ts';
import { InvalidQuery } from '../errors.ts';
import type { Attribute } from './attribute.ts';
import { type Definition, definitionOf } from './definition.ts';
import { layoutOf } from './layout.ts';
import { type AnyModel, currentValue, put, stateOf, storedValue } from './state.ts';

export type Changes = Map<Attribute, Encoded>;

/** Values are compared as they would be stored, so a change deep in JSON or a Date is seen. */
export function changedAttributes(model: AnyModel): Attribute[] {
  const state = stateOf(model);
  return definitionOf(model.constructor).attributes.filter((attribute) => {
    const value = currentValue(model, attribute);
    const stored = storedValue(state, attribute);
    if (value === undefined || stored === undefined) return value !== undefined;
    const before = attribute.decode(stored);
    if (value === before || value === null || before === null) return value !== before;
    const encoded = attribute.codec.encode(value)?.valueOf();
    return encoded === undefined || encoded !== attribute.codec.encode(before)?.valueOf();
  });
}

/** Also gives each property the form in which it will be read back: 19.9 becomes "19.90". */
export function encodeAll(model: AnyModel, attributes: readonly Attribute[]): Changes {
  const changes: Changes = new Map();
  for (const attribute of attributes) {
    const value = currentValue(model, attribute);
    const encoded = attribute.encode(value);
    changes.set(attribute, encoded);
    // An object stays the same object, because the caller may go on changing it.
    const isPlainJson = attribute.spec.kind === 'json' && !attribute.spec.transform;
    const stays = isPlainJson && !Object.isFrozen(value);
    const final = stays ? value : attribute.decode(encoded);
    if (final !== value) put(model, attribute, final);
  }
  return changes;
}

/** Notes what is now in the row, and shows the values that the ORM chose. A rollback undoes both. */
export function markStored(
  model: AnyModel,
  written: Changes,
  chosen: readonly Attribute[],
  engine: Engine,
): void {
  const definition = definitionOf(model.constructor);
  const state = stateOf(model);
  const { layout, row } = state;
  const before = chosen.map((attribute) => [attribute, currentValue(model, attribute)] as const);
  engine.transactions.current?.onRollback.push(() => {
    Object.assign(state, { layout, row });
    put(model, definition.key, model[definition.key.property]);
    for (const [attribute, value] of before) put(model, attribute, value);
  });

  state.row = definition.attributes.map((attribute) =>
    written.has(attribute) ? written.get(attribute) : storedValue(state, attribute),
  );
  state.layout = layoutOf(definition);
  for (const attribute of chosen) put(model, attribute, attribute.decode(written.get(attribute)));
  if (!layout) put(model, definition.key, model[definition.key.property]);
}

/** On the thread pool, so that no request waits for another's scrypt. */
export async function hashPasswords(model: AnyModel): Promise<void> {
  const { passwords } = stateOf(model);
  for (const [property, password] of passwords ?? []) {
    if (!(password instanceof NewPassword)) continue;
    const hash = await password.hash();
    if (passwords?.get(property) === password) passwords.set(property, hash);
  }
}

/** The key of the model's row, as the property gives it. */
export function storedKey(model: AnyModel, { name, key }: Definition): unknown {
  const state = stateOf(model);
  const stored = storedValue(state, key);
  if (stored !== undefined) return key.decode(stored);
  throw new InvalidQuery(
    state.layout
      ? `This ${name} was selected without its key. Add "${key.property}" to select().`
      : `This ${name} is not stored. Save it first.`,
  );
}

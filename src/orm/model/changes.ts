import { isDeepStrictEqual } from 'node:util';
import type { Encoded } from '../columns/codecs.ts';
import { withExactNumbers } from '../columns/json-numbers.ts';
import { NewPassword } from '../columns/password.ts';
import type { Engine } from '../connection/engine.ts';
import { type Attribute, identityOf } from './attribute.ts';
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
    const [encoded, old] = [value, before].map((each) => attribute.codec.encode(each));
    // A row may hold what the model would refuse. Left as it is, it is no change.
    if (encoded === undefined || old === undefined) return !isDeepStrictEqual(value, before);
    if (Buffer.isBuffer(encoded)) return !isDeepStrictEqual(encoded, old);
    return identityOf(encoded) !== identityOf(old);
  });
}

/** Also gives each property the form in which it will be read back: 19.9 becomes "19.90". */
export function encodeAll(model: AnyModel, attributes: readonly Attribute[]): Changes {
  const changes: Changes = new Map();
  for (const attribute of attributes) {
    const value = currentValue(model, attribute);
    const encoded = keepingNumbers(attribute.encode(value), model, attribute);
    changes.set(attribute, encoded);
    // An object stays the same object, because the caller may go on changing it.
    const { kind, transform } = attribute.spec;
    const isPlainJson = kind === 'json' && !transform;
    if (isPlainJson && !Object.isFrozen(value)) continue;
    const final = attribute.decode(encoded);
    const isOpenList = kind === 'array' && !Object.isFrozen(value);
    if ((isOpenList || kind === 'binary') && isDeepStrictEqual(final, value)) continue;
    if (final !== value) put(model, attribute, final);
  }
  return changes;
}

function keepingNumbers(encoded: Encoded, model: AnyModel, attribute: Attribute): Encoded {
  const stored = attribute.spec.kind === 'json' && storedValue(stateOf(model), attribute);
  if (typeof stored !== 'string' || typeof encoded !== 'string') return encoded;
  const exact = withExactNumbers(encoded, stored);
  if (exact !== undefined) return exact;
  throw attribute.invalid(
    'holds long numbers that JavaScript cannot tell apart, and this change would mix them up.',
  );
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
    lockKey(model, definition);
    for (const [attribute, value] of before) put(model, attribute, value);
  });

  state.row = definition.attributes.map((attribute) =>
    written.has(attribute) ? written.get(attribute) : storedValue(state, attribute),
  );
  state.layout = layoutOf(definition);
  for (const attribute of chosen) put(model, attribute, attribute.decode(written.get(attribute)));
  if (!layout) lockKey(model, definition);
}

/** The key is read-only for as long as the model is stored. */
function lockKey(model: AnyModel, { keys }: Definition): void {
  for (const key of keys) put(model, key, model[key.property]);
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

import { currentTenant } from '../../support/tenant.ts';
import { massAssigned, NewPassword, toPassword } from '../columns/password.ts';
import { InvalidValue, quoted } from '../errors.ts';
import { isRecord } from '../query/checks.ts';
import type { Attribute } from './attribute.ts';
import { definitionOf } from './definition.ts';
import { type AnyModel, currentValue, put, stateOf } from './state.ts';

/** Mass assignment. It reads the columns from the input, so no other key can have any effect. */
export function fill(model: AnyModel, input: object): void {
  const state = stateOf(model);
  for (const attribute of fillable(model, input)) {
    const value = read(input, attribute);
    if (value === undefined) continue;
    model[attribute.property] =
      attribute.spec.kind === 'password'
        ? massAssigned(value, input, currentValue(model, attribute))
        : value;
    if (value === null) state.unset = state.unset.filter((each) => each !== attribute);
  }
}

/** Gives a new model its values, and its defaults where the input has none. */
export function initialise(model: AnyModel, input: object): void {
  const open = fillable(model, input);
  const unset: Attribute[] = [];
  stateOf(model).unset = unset;
  const { attributes, tenant } = definitionOf(model.constructor);
  for (const attribute of attributes) {
    const given = open.includes(attribute) ? read(input, attribute) : undefined;
    const isAbsent = given === undefined || (given === null && !attribute.spec.nullable);
    const own = attribute === tenant ? currentTenant() : undefined;
    const value = isAbsent ? (own ?? attribute.defaultValue()) : given;
    if (isAbsent && attribute.spec.default === undefined) unset.push(attribute);
    if (attribute.spec.kind === 'password')
      put(model, attribute, toPassword(massAssigned(value, input)));
    else if (attribute.spec.hidden) put(model, attribute, value);
    else model[attribute.property] = value;
  }
}

/** The property of a password column: it takes text and gives the hash. */
export function passwordAccessor(property: string): PropertyDescriptor & ThisType<AnyModel> {
  return {
    get() {
      const password = stateOf(this).passwords?.get(property);
      return password instanceof NewPassword ? password.hashNow() : password;
    },
    set(value: unknown) {
      const attribute = definitionOf(this.constructor).attribute(property) as Attribute;
      if (value !== currentValue(this, attribute)) put(this, attribute, toPassword(value));
    },
  };
}

function fillable(model: AnyModel, input: unknown): Attribute[] {
  const { name, attributes, keys } = definitionOf(model.constructor);
  if (!isRecord(input)) {
    throw new InvalidValue(`${name} takes its values from an object, not from ${quoted(input)}.`);
  }
  // The parts of a composite key are data, such as the order that a line is for.
  const takesKey = keys.length > 1 && !stateOf(model).layout;
  return attributes.filter(
    ({ spec }) => !spec.guarded && (!spec.primary || (takesKey && !spec.autoIncrement)),
  );
}

function read(input: object, { inputKeys }: Attribute): unknown {
  for (const key of inputKeys) {
    const value = (input as Record<string, unknown>)[key];
    // A method of a DTO may have the name of a column.
    if (value !== undefined && typeof value !== 'function') return value;
  }
  return undefined;
}

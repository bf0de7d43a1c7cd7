import { currentTenant } from '../../support/tenant.ts';
import { massAssigned, NewPassword, toPassword } from '../columns/password.ts';
import { InvalidQuery, InvalidValue, quoted } from '../errors.ts';
import { isRecord } from '../query/checks.ts';
import type { Attribute } from './attribute.ts';
import { type Definition, definitionOf } from './definition.ts';
import { type AnyModel, currentValue, put, stateOf } from './state.ts';

/** Mass assignment. It reads the columns from the input, so no other key can have any effect. */
export function fill(model: AnyModel, input: object): void {
  recoverFields(model);
  for (const attribute of fillable(model, input)) {
    const value = read(input, attribute);
    if (value === undefined || (value === null && attribute.spec.role === 'version')) continue;
    assign(model, attribute, value, input);
  }
}

/** Gives a new model its values, and its defaults where the input has none. */
export function initialise(model: AnyModel, input: object): void {
  const open = fillable(model, input);
  const unset: Attribute[] = [];
  const initial: unknown[] = [];
  Object.assign(stateOf(model), { unset, initial });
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
    initial.push(currentValue(model, attribute));
  }
}

/**
 * A class field such as `body;` is defined after the constructor has given the column its value,
 * and leaves it undefined. This gives the value back.
 */
export function recoverFields(model: AnyModel): void {
  const state = stateOf(model);
  const { initial } = state;
  if (initial.length === 0) return;
  state.initial = [];
  definitionOf(model.constructor).attributes.forEach((attribute, place) => {
    const { property, spec } = attribute;
    if (!Object.hasOwn(model, property)) return;
    const value = model[property];
    if (spec.kind === 'password') put(model, attribute, toPassword(value ?? initial[place]));
    else if (value === undefined) put(model, attribute, initial[place]);
  });
}

/** A new model that takes its key and guarded columns from the input too, and refuses other names. */
export function forceBuild(definition: Definition, input: object): AnyModel {
  const model = new definition.model(input as never) as AnyModel;
  const open = fillable(model, input);
  recoverFields(model);
  for (const [name, value] of Object.entries(input)) {
    const attribute =
      definition.attribute(name) ??
      definition.attributes.find(({ inputKeys }) => inputKeys.includes(name));
    if (!attribute) throw new InvalidQuery(definition.noSuchColumn(name));
    if (!open.includes(attribute) && value !== undefined) assign(model, attribute, value, input);
  }
  return model;
}

function assign(model: AnyModel, attribute: Attribute, value: unknown, input: object): void {
  const state = stateOf(model);
  model[attribute.property] =
    attribute.spec.kind === 'password'
      ? massAssigned(value, input, currentValue(model, attribute))
      : value;
  if (value === null) state.unset = state.unset.filter((each) => each !== attribute);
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
  const isNew = !stateOf(model).layout;
  const takesKey = keys.length > 1 && isNew;
  return attributes.filter(({ spec }) => {
    if (spec.guarded || (isNew && spec.role === 'version')) return false;
    return !spec.primary || (takesKey && !spec.autoIncrement);
  });
}

function read(input: object, { inputKeys }: Attribute): unknown {
  for (const key of inputKeys) {
    const value = (input as Record<string, unknown>)[key];
    // A method of a DTO may have the name of a column.
    if (value !== undefined && typeof value !== 'function') return value;
  }
  return undefined;
}

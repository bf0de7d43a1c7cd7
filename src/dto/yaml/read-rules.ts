import { messageOf } from '../../support/errors/neuron-error.ts';
import { parseDecimal } from '../../support/text/scalars.ts';
import type { MapReader } from '../../support/yaml/map-reader.ts';
import { fromValue, itemsOf, toValue, type YamlNode } from '../../support/yaml/node.ts';
import { type FieldDescription, NUMBER_TYPES, TEXT_TYPES } from '../description.ts';
import { toRegExp } from '../types/pattern.ts';
import type { FailureCode } from '../validation/messages.ts';
import { BOUND_KEYS, VALIDATOR_TYPES } from './keys.ts';

/** A description that is still being read. */
export type FieldInProgress = { -readonly [Key in keyof FieldDescription]: FieldDescription[Key] };

type End = 'min' | 'max';

/** Reads bounds, patterns and `validators`, in all their spellings. */
export function readRules(reader: MapReader, field: FieldInProgress): void {
  for (const rule of ['length', 'range'] as const) {
    const bounds = reader.child(rule, '{min: 1, max: 10}');
    bounds?.allowOnly(['min', 'max']);
    for (const end of ['min', 'max'] as const) if (bounds) readBound(bounds, end, field, rule, end);
  }
  for (const [key, [rule, end]] of Object.entries(BOUND_KEYS))
    readBound(reader, key, field, rule, end);
  if (reader.node('pattern')?.kind === 'list') {
    reader.report('pattern', 'YAML reads [ as the start of a list. Put the pattern in quotes.');
  } else if (reader.has('pattern') && !reader.node('pattern')) {
    reader.report('pattern', 'the pattern is empty. If it starts with #, put it in quotes.');
  } else {
    const pattern = reader.scalar('pattern')?.text;
    if (pattern !== undefined) addPattern(reader, 'pattern', field, pattern);
  }
  for (const node of itemsOf(reader.node('validators'))) {
    readValidator(reader.within(node), field);
  }
}

/** A value for the field, as its author meant it: `007` is text where text is expected. */
export function valueFor(field: FieldDescription | undefined, node: YamlNode): unknown {
  if (node.kind === 'list') return node.items.map((item) => valueFor(field?.items, item));
  if (node.kind === 'map') {
    const fields = field?.shape?.fields;
    const entries = [...node.entries];
    return Object.fromEntries(
      entries.map(([key, entry]) => [key, valueFor(fields?.get(key), entry.node)]),
    );
  }
  const isWritten = typeof node.value === 'number' || typeof node.value === 'boolean';
  if (!field || field.type === 'any' || field.type === 'boolean') return toValue(node);
  if (!NUMBER_TYPES.some((type) => type === field.type)) return isWritten ? node.text : node.value;
  return typeof node.value === 'string' ? (parseDecimal(node.value) ?? node.value) : node.value;
}

/** Gives the code under which the bound fails. */
function readBound(
  reader: MapReader,
  key: string,
  field: FieldInProgress,
  spelled: 'length' | 'range' | 'either',
  end: End,
): FailureCode | undefined {
  const node = reader.node(key);
  if (!node) return undefined;
  const hasLength = field.type === 'array' || TEXT_TYPES.some((type) => type === field.type);
  const rule = spelled === 'either' ? (hasLength ? 'length' : 'range') : spelled;
  const bound = rule === 'length' ? reader.number(key) : valueFor(field, node);
  const earlier = field[rule]?.[end];
  if (earlier !== undefined && earlier !== bound) {
    return reader.report(key, `${rule}.${end} is set twice, to ${earlier} and to ${bound}.`);
  }
  Object.assign(field, { [rule]: { ...field[rule], [end]: bound } });
  if (rule === 'length') return `${end}_${field.type === 'array' ? 'items' : 'length'}`;
  return /date|time/.test(field.type) ? (end === 'min' ? 'earliest' : 'latest') : end;
}

function addPattern(
  reader: MapReader,
  key: string,
  field: FieldInProgress,
  pattern: string,
  message?: string,
): void {
  try {
    field.patterns = [...(field.patterns ?? []), { regex: toRegExp(pattern), message }];
  } catch (error) {
    reader.report(key, messageOf(error));
  }
}

function readValidator(validator: MapReader, field: FieldInProgress): void {
  validator.allowOnly(['type', 'params', 'message']);
  if (!validator.node('type')) validator.report('type', 'each validator needs a type.');
  const type = validator.choice('type', VALIDATOR_TYPES);
  if (!type) return;
  const message = validator.text('message');
  let code: FailureCode | undefined;
  if (type === 'required') {
    field.required = true;
    code = type;
  } else if (type === 'email') {
    if (field.type === 'string') field.type = type;
    if (field.type !== type)
      validator.report('type', `email does not apply to type ${field.type}.`);
    code = type;
  } else {
    const [param, ...others] = itemsOf(validator.node('params'));
    if (param?.kind !== 'scalar' || others.length > 0) {
      validator.report('params', `the validator ${type} needs one value in params.`);
    } else if (type === 'pattern') {
      addPattern(validator, 'params', field, param.text, message);
    } else {
      const alone = fromValue({ params: param.value }, param.at);
      const params = validator.within(alone);
      const rule = type.endsWith('Length') ? 'length' : 'either';
      code = readBound(params, 'params', field, rule, type.startsWith('min') ? 'min' : 'max');
    }
  }
  if (code && message !== undefined) field.messages = { ...field.messages, [code]: message };
}

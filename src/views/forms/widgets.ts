import {
  acceptsNull,
  type FieldDescription,
  type FieldType,
  shapeOf,
} from '../../dto/description.ts';
import { isRowNumber, type Slot } from './slot.ts';

const WIDGETS: Partial<Record<FieldType, string>> = {
  email: 'email',
  url: 'url',
  phone_number: 'tel',
  us_phone_number: 'tel',
  intl_phone_number: 'tel',
  integer: 'number',
  float: 'number',
  numeric: 'number',
  currency: 'number',
  date: 'date',
  date_time: 'datetime-local',
  time: 'time',
  file: 'file',
  base64: 'textarea',
  image: 'textarea',
  any: 'textarea',
};

const LONGEST_LINE = 255;
const PASSWORD = /pass(?:word|phrase)(?:_?(?:confirm\w*|again|repeat|\d))?$/i;

/** How a slot is shown: `object`, `list`, `checkboxes`, `select`, `textarea`, or a type of input. */
export function widgetOf(slot: Slot, hasOptions: boolean, chosen = slot.field.widget): string {
  const { field, value } = slot;
  // An object of unknown shape gets no control: as text, it would not come back as it was.
  if (shapeOf(field) || isOpaque(slot)) return 'object';
  if (field.type === 'array') {
    if (field.items?.type === 'file') return 'file';
    if (!hasOptions || chosen === 'hidden') return 'list';
    return chosen === 'select' ? chosen : 'checkboxes';
  }
  if (chosen) return chosen;
  if (field.type === 'boolean') return isUnanswered(slot) ? 'select' : 'checkbox';
  if (hasOptions) return 'select';
  if (field.type !== 'string') return WIDGETS[field.type] ?? 'text';
  if (slot.sensitive || isNamedPassword(slot)) return 'password';
  // An input would drop the line breaks of its value.
  const hasLines = typeof value === 'string' && /[\r\n]/.test(value);
  return hasLines || (field.length?.max ?? 0) > LONGEST_LINE ? 'textarea' : 'text';
}

/** What a field of type `any` holds, and would get back as text. Left out, an optional one stays. */
function isOpaque({ field, value, typed }: Slot): boolean {
  if (field.type !== 'any' || typed || value === undefined || value === null) return false;
  return typeof value === 'object' || (typeof value !== 'string' && !field.required);
}

/** `password`, `newPassword` and `password_confirmation`, but not `password_hint`. */
function isNamedPassword({ path, keys }: Slot): boolean {
  return [path, keys].some((names) =>
    PASSWORD.test(names.findLast((name) => !isRowNumber(name)) ?? ''),
  );
}

/** A box that is not ticked would turn null into false. */
export function isUnanswered({ field, value, typed }: Slot): boolean {
  return field.type === 'boolean' && acceptsNull(field) && value === (typed ? '' : null);
}

export function takesFiles(field: FieldDescription, seen = new Set<unknown>()): boolean {
  if (field.type === 'file' || field.widget === 'file') return true;
  if (field.items) return takesFiles(field.items, seen);
  const shape = shapeOf(field);
  if (!shape || seen.has(shape)) return false;
  seen.add(shape);
  return [...shape.fields.values()].some((member) => takesFiles(member, seen));
}

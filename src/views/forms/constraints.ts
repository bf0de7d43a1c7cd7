import type { FieldDescription } from '../../dto/description.ts';
import { controlText } from './control-text.ts';
import type { Attributes } from './markup.ts';

const LINES = new Set(['text', 'search', 'email', 'url', 'tel', 'password']);
const MOMENTS = new Set(['date', 'datetime-local', 'time']);

/** The rules of a field that a browser can check. None is stricter than the guard. */
export function constraintsOf(
  field: FieldDescription,
  widget: string,
  text: string,
  timezone: string,
): Attributes {
  const lengths = { minlength: field.length?.min || null, maxlength: field.length?.max };
  if (widget === 'textarea') return lengths;
  if (LINES.has(widget)) return { ...lengths, ...patternOf(field) };
  if (widget === 'file') {
    return { accept: (field.items ?? field).types?.join(','), multiple: field.type === 'array' };
  }
  const [min, max] = [field.range?.min, field.range?.max].map(
    (bound) => controlText(bound, field, timezone) || null,
  );
  if (widget === 'number' || widget === 'range') return { min, max, step: stepOf(field) };
  if (!MOMENTS.has(widget)) return {};
  // A browser counts in minutes, and would refuse a value that has seconds.
  const hasSeconds = [text, min].some((each) => /\d:\d\d:\d\d/.test(each ?? ''));
  const hasFraction = [text, min].some((each) => each?.includes('.'));
  return { min, max, step: hasFraction ? 'any' : hasSeconds ? 1 : null };
}

function stepOf({ type, precision = type === 'currency' ? 2 : undefined }: FieldDescription) {
  if (type === 'integer' || precision === 0) return 1;
  return precision === undefined ? 'any' : `0.${'1'.padStart(precision, '0')}`;
}

/** HTML takes one expression, has no flags, and tests the text before it is trimmed or recased. */
function patternOf({ patterns = [], transforms = [] }: FieldDescription): Attributes {
  const [first, ...others] = patterns;
  if (!first || others.length + transforms.length > 0 || /[^u]/.test(first.regex.flags)) return {};
  const { source } = first.regex;
  const pattern = /^\^[^|]*[^\\|]\$$/.test(source) ? source : `.*(?:${source}).*`;
  try {
    // Browsers compile it with this flag, which refuses some of what RegExp takes.
    new RegExp(pattern, 'v');
    return { pattern, title: first.message?.includes('{') ? null : first.message };
  } catch {
    return {};
  }
}

import type { Words } from '../words.ts';
import type { ShownField } from './describe.ts';

/** The Eta tag that prints a field of `row`, an expression such as `it.post`. */
export function showValue(row: string, field: ShownField, words: Words): string {
  return `<%= ${expression(row, field, words)} %>`;
}

function expression(row: string, field: ShownField, words: Words): string {
  const { name, property, type, optional, other, values } = field;
  const dot = optional ? '?.' : '.';
  const value = `${row}.${property}`;
  if (other) return `${row}.${name.camel}${dot}${other.label}`;
  if (type === 'boolean') {
    return `${value} ? ${words.inView('common.yes', 'Yes')} : ${words.inView('common.no', 'No')}`;
  }
  if (!words.areTranslated) return type === 'datetime' ? `${value}${dot}toUTCString()` : value;
  if (type === 'datetime') return `it.format.dateTime(${value})`;
  if (type === 'date') return `it.format.date(${value})`;
  if (!values) return value;
  return `${optional ? `${value} && ` : ''}it.t(\`neuron.choices.${property}.\${${value}}\`)`;
}

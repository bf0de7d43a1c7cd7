import type { ShownField } from './describe.ts';

/** The Eta tag that prints a field of `row`, an expression such as `it.post`. */
export function showValue(row: string, field: ShownField): string {
  return `<%= ${expression(row, field)} %>`;
}

function expression(row: string, { name, property, type, optional, other }: ShownField): string {
  const dot = optional ? '?.' : '.';
  if (other) return `${row}.${name.camel}${dot}${other.label}`;
  if (type === 'boolean') return `${row}.${property} ? 'Yes' : 'No'`;
  if (type === 'datetime') return `${row}.${property}${dot}toUTCString()`;
  return `${row}.${property}`;
}

import { codecOf } from '../../columns/codecs.ts';
import type { ColumnType } from '../../columns/column.ts';
import { valueFromText } from '../dialects/stored-column.ts';

/** Whether a value, read as text from a column of one type, would be the same in the other. */
export function fits(text: string, from: ColumnType, to: ColumnType): boolean {
  const holds = (value: unknown) => codecOf(to).encode(value) !== undefined;
  const isNumber = ['float', 'decimal'].includes(from.kind);
  const digits = from.kind === 'boolean' ? String(valueFromText(text, 'boolean')) : text;
  switch (to.kind) {
    case 'integer':
    case 'bigint':
      return holds(isNumber ? digits.replace(/\.0*$/, '') : digits);
    case 'boolean':
      return /^[01]$/.test(digits);
    case 'decimal':
      return holds(from.kind === 'float' ? Number(digits) : digits);
    case 'float':
      return holds(digits) && (from.kind === 'float' || significantDigits(digits) <= 15);
    case 'datetime':
      return holds(valueFromText(text, 'datetime'));
    case 'date': {
      const instant = valueFromText(text, 'datetime');
      return from.kind === 'datetime' ? Number(instant) % 86_400_000 === 0 : holds(text);
    }
    case 'json':
      return isJson(text);
    default:
      return holds(text);
  }
}

function significantDigits(number: string): number {
  return number.replace(/e.*|\D/gi, '').replace(/^0+/, '').length;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

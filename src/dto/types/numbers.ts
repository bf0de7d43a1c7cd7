import { parseBoolean, parseDecimal } from '../../support/text/scalars.ts';
import { Refusal } from '../validation/messages.ts';

const NOT_NUMBER = new Refusal('number');
const NOT_INTEGER = new Refusal('integer');
const NOT_BOOLEAN = new Refusal('boolean');
const NOT_CURRENCY = new Refusal('currency');
const COMMA = new Refusal('comma');
const TOO_LARGE = new Refusal('too_large');

const AMOUNT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d+))?$/;
const MAX_AMOUNT_DIGITS = 38;

export function toNumber(value: unknown, refusal = NOT_NUMBER): number | Refusal {
  const number = typeof value === 'string' ? parseDecimal(value) : value;
  if (typeof number !== 'number' || !Number.isFinite(number)) {
    return hasComma(value) ? COMMA : refusal;
  }
  // Adding zero turns -0, which JSON cannot write, into 0.
  return Math.abs(number) > Number.MAX_SAFE_INTEGER ? TOO_LARGE : number + 0;
}

export function toInteger(value: unknown): number | Refusal {
  const number = toNumber(value, NOT_INTEGER);
  if (number instanceof Refusal) return number;
  // The text is asked too: "1.00000000000000001" rounds to a whole number.
  const hasFraction = typeof value === 'string' && /\.0*[1-9]/.test(value);
  return Number.isInteger(number) && !hasFraction ? number : NOT_INTEGER;
}

export function toBoolean(value: unknown): boolean | Refusal {
  if (typeof value === 'boolean') return value;
  if (typeof value !== 'string' && typeof value !== 'number') return NOT_BOOLEAN;
  return parseBoolean(String(value)) ?? NOT_BOOLEAN;
}

/** An amount as text with exactly `precision` decimals. No step goes through a float. */
export function toCurrency(value: unknown, precision = 2): string | Refusal {
  if (typeof value !== 'string' && typeof value !== 'number') return NOT_CURRENCY;
  const [, sign, digits, fraction = ''] = AMOUNT.exec(String(value)) ?? [];
  if (digits === undefined) return hasComma(value) ? COMMA : NOT_CURRENCY;
  if (fraction.length > precision) return tooPrecise(precision);
  // A number of over 15 digits may have been rounded before it came here.
  const limit = typeof value === 'number' ? 15 - fraction.length : MAX_AMOUNT_DIGITS;
  if (digits.length > limit) return TOO_LARGE;
  const whole = digits.replace(/^0+/, '') || '0';
  const amount = precision > 0 ? `${whole}.${fraction.padEnd(precision, '0')}` : whole;
  return sign === '-' && /[1-9]/.test(amount) ? `-${amount}` : amount;
}

export function tooPrecise(precision: number): Refusal {
  const decimals = precision === 1 ? 'decimal' : 'decimals';
  return new Refusal('precision', { precision, decimals });
}

export function countDecimals(number: number): number {
  const [digits = '', exponent] = number.toExponential().split('e');
  return Math.max(0, (digits.split('.')[1]?.length ?? 0) - Number(exponent));
}

function hasComma(value: unknown): boolean {
  return typeof value === 'string' && value.includes(',') && /^[+-]?[\d.,]+$/.test(value);
}

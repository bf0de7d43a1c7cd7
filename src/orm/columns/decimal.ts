const DECIMAL = /^([+-]?)(\d*)(?:\.(\d+))?$/;

/** The one spelling of a number with `scale` decimals, unless digits would be lost. */
export function toDecimal(value: unknown, scale: number, precision = Infinity): string | undefined {
  const text = plainDigits(value);
  const match = text && text.length < 1000 ? DECIMAL.exec(text) : null;
  if (!match || !/\d/.test(match[0])) return undefined;
  const [, sign, digits = '', decimals = ''] = match;
  const whole = digits.replace(/^0+/, '');
  if (whole.length > precision - scale || /[1-9]/.test(decimals.slice(scale))) return undefined;
  const fraction = decimals.slice(0, scale).padEnd(scale, '0');
  const negative = sign === '-' && /[1-9]/.test(whole + fraction);
  return `${negative ? '-' : ''}${whole || '0'}${scale > 0 ? '.' : ''}${fraction}`;
}

function plainDigits(value: unknown): string | undefined {
  if (typeof value === 'string' || typeof value === 'bigint') return String(value);
  if (typeof value !== 'number') return undefined;
  // `String` writes small and large numbers with an exponent.
  return String(value).includes('e')
    ? value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 })
    : String(value);
}

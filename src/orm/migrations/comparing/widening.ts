import type { ColumnKind, ColumnType } from '../../columns/column.ts';

const TEXT: readonly ColumnKind[] = ['string', 'enum', 'password', 'text'];
/** Digits before the point, in the largest value. */
const DIGITS: Partial<Record<ColumnKind, number>> = { boolean: 1, integer: 10, bigint: 19 };

/** Whether the second type holds every value of the first. When in doubt, it does not. */
export function isWidening(from: ColumnType, to: ColumnType): boolean {
  if (to.sqlType) return false;
  if (from.sqlType && !isSmallerThanItsKind(from.sqlType)) return false;
  if (TEXT.includes(to.kind)) return lengthOf(from) <= lengthOf(to);
  const digits = from.kind === 'decimal' ? wholeDigits(from) : (DIGITS[from.kind] ?? Infinity);
  switch (to.kind) {
    case 'decimal':
      return digits <= wholeDigits(to) && (from.scale ?? 0) <= (to.scale ?? 0);
    case 'integer':
    case 'bigint':
    case 'float':
      return from.kind === 'boolean' || from.kind === 'integer';
    case 'datetime':
      return from.kind === 'date';
    default:
      return false;
  }
}

function isSmallerThanItsKind(sqlType: NonNullable<ColumnType['sqlType']>): boolean {
  const [type = ''] = typeof sqlType === 'string' ? [sqlType] : Object.values(sqlType);
  return /^(?:(?:tiny|small|medium)?int|(?:tiny|medium)?text|n?(?:var)?char(?:acter)?\(\d+\)|(?:numeric|decimal)\(\d+,\d+\))$/.test(
    type,
  );
}

/** Not a number for what is no text, which then compares as false. */
function lengthOf({ kind, length = 255 }: ColumnType): number {
  if (kind === 'text') return Infinity;
  if (kind === 'uuid') return 36;
  if (kind === 'integer' || kind === 'bigint') return 20;
  return TEXT.includes(kind) ? length : Number.NaN;
}

function wholeDigits({ precision = 0, scale = 0 }: ColumnType): number {
  return precision - scale;
}

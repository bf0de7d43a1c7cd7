import type { FieldDescription } from '../dto/description.ts';
import { currentAmbient } from '../support/ambient.ts';
import { parseDecimal } from '../support/text/scalars.ts';

/** A value as the JSON type that the document promises for its field. Undefined if it is none. */
export function scalarFor({ type, cast }: FieldDescription, value: unknown): unknown {
  if (cast || type === 'any' || type === 'file') return value;
  if (type === 'boolean')
    return value === 0 || value === 1 ? value === 1 : ofType('boolean', value);
  if (type === 'integer' || type === 'float' || type === 'numeric') {
    const isWritten = typeof value === 'string' || typeof value === 'bigint';
    const number = isWritten ? parseDecimal(String(value)) : value;
    return (type === 'integer' ? Number.isSafeInteger : Number.isFinite)(number)
      ? number
      : undefined;
  }
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? undefined : dateFor(type, value);
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  return ofType('string', (value as { toJSON?(): unknown }).toJSON?.() ?? value);
}

function ofType(type: 'string' | 'boolean', value: unknown): unknown {
  return typeof value === type ? value : undefined;
}

/** The day and the time of an instant are those of `system.timezone`. */
function dateFor(type: FieldDescription['type'], instant: Date): string | Date {
  if (type === 'date_time') return instant;
  if (type !== 'date' && type !== 'time') return instant.toISOString();
  // Swedish writes `2025-01-31 13:05:00`.
  const local = instant.toLocaleString('sv', { timeZone: currentAmbient()?.timezone ?? 'UTC' });
  return type === 'date' ? local.slice(0, 10) : local.slice(11);
}

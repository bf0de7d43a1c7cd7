import { NeuronError } from 'neuron-mvc';
import { dateFormat, numberFormat, relativeFormat } from './intl.ts';

/** An instant, its milliseconds or its ISO text, or a day such as `2025-01-15`. */
type Time = Date | number | string;
/** Text is a decimal such as `12.50`, of which no digit is lost. */
type Amount = number | bigint | string;
type Absent = null | undefined;

/** Writes values in the current locale and time zone. Null and undefined give empty text. */
export interface Formats {
  /** `15.01.2025` */
  date(value: Time | Absent, options?: Intl.DateTimeFormatOptions): string;
  /** `15.01.2025, 14:30` */
  dateTime(value: Time | Absent): string;
  /** `1.234,5` */
  number(value: Amount | Absent, options?: Intl.NumberFormatOptions): string;
  /** `1.234,50 €`, given the currency `EUR`. */
  money(value: Amount | Absent, currency: string, options?: Intl.NumberFormatOptions): string;
  /** `vor 3 Stunden` */
  relativeTime(value: Time | Absent, now?: Time): string;
}

/** For whom something is written. */
export interface Reader {
  readonly locale: string;
  readonly timezone: string;
}

const DAY_ONLY = /^\d{4}-\d\d-\d\d$/;
const INSTANT = /^\d{4}-\d\d-\d\d[T ][\d:.]+(?:Z|[+-]\d\d:?\d\d)$/;
const DECIMAL = /^[+-]?\d+(?:\.\d+)?$/;

const DAY = 86_400_000;
const UNITS = [
  ['year', 365 * DAY],
  ['month', 30.4 * DAY],
  ['week', 7 * DAY],
  ['day', DAY],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

/** `onClock` hears that a result will not be the same later. */
export function createFormats(reader: () => Reader, onClock?: () => void): Formats {
  const date: Formats['date'] = (value, options = { dateStyle: 'medium' }) =>
    isAbsent(value) ? '' : formatDate(value, reader(), options);
  const number: Formats['number'] = (value, options) =>
    isAbsent(value) ? '' : numberFormat(reader().locale, options).format(toAmount(value));
  return {
    date,
    dateTime: (value) => date(value, { dateStyle: 'medium', timeStyle: 'short' }),
    number,
    money(value, currency, options) {
      if (!/^[a-z]{3}$/i.test(currency)) refuse('A currency must be a code such as EUR', currency);
      return number(value, { style: 'currency', currency, ...options });
    },
    relativeTime(value, now) {
      if (isAbsent(value)) return '';
      if (now === undefined) onClock?.();
      return formatRelative(value, now ?? Date.now(), reader());
    },
  };
}

export function formatDate(
  value: unknown,
  { locale, timezone }: Reader,
  options?: Intl.DateTimeFormatOptions,
): string {
  // A birthday is the same day everywhere.
  const timeZone = isDay(value) ? 'UTC' : (options?.timeZone ?? timezone);
  return dateFormat(locale, { ...options, timeZone }).format(toInstant(value));
}

function formatRelative(value: Time, now: Time, { locale, timezone }: Reader): string {
  const distance = isDay(value)
    ? toInstant(value) - dayOf(now, timezone)
    : toInstant(value) - toInstant(now);
  const smallest = isDay(value) ? (['day', DAY] as const) : (['second', 1000] as const);
  const [unit, length] = UNITS.find(([, each]) => Math.abs(distance) >= each) ?? smallest;
  // "Yesterday" speaks of the reader's calendar, and not of 24 hours.
  const count =
    unit === 'day'
      ? (dayOf(value, timezone) - dayOf(now, timezone)) / DAY
      : Math.trunc(distance / length);
  const numeric = unit === 'day' || count === 0 ? 'auto' : 'always';
  return relativeFormat(locale, { numeric }).format(count, unit);
}

/** The day on the reader's calendar, as its midnight in UTC. */
function dayOf(value: Time, timezone: string): number {
  // Swedish writes dates as ISO does.
  return Date.parse(formatDate(value, { locale: 'sv', timezone }));
}

function toInstant(value: unknown): number {
  // Text with no offset would be read in the zone of the machine.
  const isTime =
    typeof value === 'string'
      ? DAY_ONLY.test(value) || INSTANT.test(value)
      : typeof value === 'number' || value instanceof Date;
  const instant = isTime ? new Date(value as Time).getTime() : Number.NaN;
  // Date would take the 30th of February for a day in March.
  const isReal =
    !Number.isNaN(instant) &&
    (!isDay(value) || new Date(instant).toISOString().startsWith(`${value}`));
  if (isReal) return instant;
  return refuse('A date must be a Date, or text as 2025-01-15 or 2025-01-15T14:30:00Z', value);
}

/** Intl takes a bigint and decimal text too, which its types do not say everywhere. */
export function toAmount(value: unknown): number {
  const isAmount =
    typeof value === 'string'
      ? DECIMAL.test(value)
      : typeof value === 'bigint' || Number.isFinite(value);
  return isAmount ? (value as number) : refuse('A number must be finite, or text as 12.50', value);
}

function isDay(value: unknown): boolean {
  return typeof value === 'string' && DAY_ONLY.test(value);
}

function isAbsent(value: unknown): value is Absent {
  return value === null || value === undefined;
}

function refuse(rule: string, value: unknown): never {
  const given = JSON.stringify(String(value).slice(0, 60));
  throw new NeuronError('E_INVALID_ARGUMENT', `${rule}, not ${given}.`);
}

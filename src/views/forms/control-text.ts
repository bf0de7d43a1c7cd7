import type { FieldDescription } from '../../dto/description.ts';
import { dateConverter, toDateTime, toTime } from '../../dto/types/dates.ts';
import { parseBoolean } from '../../support/text/scalars.ts';

/** A formatter takes far longer to make than to use, and there is one zone for each application. */
const clocks = new Map<string, Intl.DateTimeFormat>();

/** A model's value, a default or a bound, as the control of its field spells it. */
export function controlText(value: unknown, field: FieldDescription, timezone: string): string {
  if (value === undefined || value === null) return '';
  if (field.type === 'boolean') return String(parseBoolean(String(value)) ?? value);
  const instant = field.type === 'date_time' ? toDateTime(value, { timezone }) : value;
  if (instant instanceof Date) {
    const [date = '', time = ''] = wallClock(instant, timezone);
    if (field.type === 'date') return date;
    if (field.type === 'time') return withoutZeroSeconds(time);
    if (date === '') return '';
    const local = `${date}T${withoutZeroSeconds(time + instant.toISOString().slice(-5, -1).replace('.000', ''))}`;
    // In the hour that repeats when the clocks go back, it may be read as the other of the two.
    return Number(toDateTime(local, { timezone })) === Number(instant)
      ? local
      : instant.toISOString();
  }
  if (field.type === 'time') return withoutZeroSeconds(textOr(toTime(value), value));
  if (field.type === 'date') return textOr(dateConverter(field.format)(value), value);
  if (typeof value === 'number' && String(value).includes('e')) return withoutExponent(value);
  if (typeof value !== 'object') return String(value);
  // A related model stands for its key.
  return String('id' in value ? value.id : value);
}

function withoutExponent(number: number): string {
  return number.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 17 });
}

function textOr(converted: unknown, value: unknown): string {
  return typeof converted === 'string' ? converted : String(value);
}

function withoutZeroSeconds(time: string): string {
  return time.replace(/^(\d\d:\d\d):00$/, '$1');
}

function wallClock(instant: Date, timeZone: string): [date: string, time: string] | [] {
  if (Number.isNaN(instant.getTime())) return [];
  const clock = clocks.get(timeZone) ?? clockFor(timeZone);
  clocks.set(timeZone, clock);
  const parts = clock.formatToParts(instant).map(({ type, value }) => [type, value]);
  const { year, month, day, hour, minute, second } = Object.fromEntries(parts);
  return [`${year.padStart(4, '0')}-${month}-${day}`, `${hour}:${minute}:${second}`];
}

function clockFor(timeZone: string): Intl.DateTimeFormat {
  const two = '2-digit';
  const digits = { month: two, day: two, hour: two, minute: two, second: two } as const;
  return new Intl.DateTimeFormat('en-US', {
    timeZone,
    year: 'numeric',
    hourCycle: 'h23',
    ...digits,
  });
}

const WRITTEN =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|([+-]\d\d):?(\d\d)?(?::(\d\d))?)?(?: [A-Z]{3,5})?)?$/;
/** Such as `Tue, 05 Mar 2024 18:00:00 GMT`, which names its month and its zone. */
const SPELLED_OUT = /\b[A-Z][a-z]{2}\b.*\b(?:GMT|UTC)\b/;
const ZERO_DATE = /^\d{4}-(?:00|\d\d-00)/;
const LATEST = 8.64e15;
const JULIAN_DAY_OF_1970 = 2_440_587.5;
const LAST_JULIAN_DAY = 5_373_484.5;

/**
 * Text with no offset was written in UTC, by this ORM or by `current_timestamp`. Gives null for
 * MySQL's zero date, and undefined for what could be misread.
 */
export function decodeInstant(stored: unknown): Date | null | undefined {
  const date = typeof stored === 'string' ? readText(stored) : readNumber(stored);
  return date && Number.isNaN(date.getTime()) ? undefined : date;
}

export function decodeDay(stored: unknown): unknown {
  if (typeof stored !== 'string') return stored;
  // Under another DateStyle, PostgreSQL gives 05/03/2024 for March or for May.
  if (/^\d\d\D/.test(stored)) return undefined;
  return stored.startsWith('0000-00-00') ? null : stored;
}

function readText(text: string): Date | null | undefined {
  if (text.length === 24 && text[23] === 'Z' && text[0] !== '0') return readIsoText(text);
  if (ZERO_DATE.test(text)) return null;
  if (text.endsWith('infinity')) return new Date(text === 'infinity' ? LATEST : -LATEST);
  const [, day, time = '00:00', hours = '+00', minutes = '00', seconds = 0] =
    WRITTEN.exec(text) ?? [];
  if (!day) return SPELLED_OUT.test(text) ? new Date(text) : undefined;
  // Before time zones were standard, an offset had seconds, which Date cannot parse.
  const rest = Number(`${hours[0]}${seconds}`) * 1000;
  return new Date(Date.parse(`${day}T${time}${hours}:${minutes}`) - rest);
}

/** SQLite tells a Julian day from Unix time by its size. JavaScript's drivers store milliseconds. */
function readNumber(stored: unknown): Date {
  const number = Number(stored);
  if (stored instanceof Date || Math.abs(number) >= 1e10)
    return new Date(Math.max(-LATEST, Math.min(number, LATEST)));
  const isJulian = number > 0 && number < LAST_JULIAN_DAY;
  return new Date(
    Math.round(isJulian ? (number - JULIAN_DAY_OF_1970) * 86_400_000 : number * 1000),
  );
}

/** Twice as fast as Date's own parser, which was the largest cost of hydrating a row. */
function readIsoText(text: string): Date {
  const year = pair(text, 0) * 100 + pair(text, 2);
  const seconds = pair(text, 11) * 3600 + pair(text, 14) * 60 + pair(text, 17);
  const milliseconds = pair(text, 20) * 10 + digit(text, 22);
  return new Date(Date.UTC(year, pair(text, 5) - 1, pair(text, 8), 0, 0, seconds, milliseconds));
}

function pair(text: string, at: number): number {
  return digit(text, at) * 10 + digit(text, at + 1);
}

function digit(text: string, at: number): number {
  return text.charCodeAt(at) - 48;
}

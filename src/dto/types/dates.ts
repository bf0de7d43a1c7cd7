import { Refusal } from '../validation/messages.ts';
import { instantIn } from './time-zone.ts';

const NOT_TIME = new Refusal('time');
const NOT_DATE_TIME = new Refusal('date_time');

const ISO_DATE = /^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)$/;
const TIME = /^(\d\d?):([0-5]\d)(?::([0-5]\d))?(?:[ \u202f]?([ap])m)?$/i;
const DATE_TIME =
  /^(\d{4})-(\d\d)-(\d\d)[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d|60)(?:\.(\d+))?)?(Z|[+-](?:[01]\d|2[0-3]):?[0-5]\d)?$/i;

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

/** The letters of PHP's date formats: what each matches, and how a message shows it. */
const FORMAT_LETTERS: Record<string, { part: string; matches: string; shown: string }> = {
  Y: { part: 'year', matches: '\\d{4}', shown: 'YYYY' },
  m: { part: 'month', matches: '\\d\\d?', shown: 'MM' },
  n: { part: 'month', matches: '\\d\\d?', shown: 'M' },
  M: { part: 'month', matches: MONTHS.map((name) => name.slice(0, 3)).join('|'), shown: 'Mon' },
  F: { part: 'month', matches: MONTHS.join('|'), shown: 'Month' },
  d: { part: 'day', matches: '\\d\\d?', shown: 'DD' },
  j: { part: 'day', matches: '\\d\\d?', shown: 'D' },
};

export function dateFormatProblem(format: string): string | undefined {
  const parts = (format.match(/[a-z]/gi) ?? []).map((letter) => FORMAT_LETTERS[letter]?.part);
  if (/^Y-[dj]-[mn]$/.test(format)) return `the format ${format} cannot be told from Y-m-d.`;
  if (parts.toSorted().join() === 'day,month,year') return undefined;
  return `the date format "${format}" needs one each of Y (year), m, n, M or F (month), and d or j (day), as in d/m/Y.`;
}

/** `YYYY-MM-DD` passes whatever the format, because date inputs and `toJSON()` write it. */
export function dateConverter(format = 'Y-m-d'): (value: unknown) => string | Refusal {
  const shown = format.replace(/[a-z]/gi, (letter) => FORMAT_LETTERS[letter]?.shown ?? letter);
  const refusal = new Refusal('date', { format: shown });
  const spelling = format === 'Y-m-d' ? ISO_DATE : spellingOf(format);
  return (value) => {
    if (typeof value !== 'string') return refusal;
    const { year, month = '', day } = (ISO_DATE.exec(value) ?? spelling.exec(value))?.groups ?? {};
    const number = Number(month) || MONTHS.findIndex((m) => m.startsWith(month.toLowerCase())) + 1;
    if (!year || !isRealDate(Number(year), number, Number(day))) return refusal;
    return `${year}-${twoDigits(number)}-${twoDigits(day)}`;
  };
}

export function toTime(value: unknown): string | Refusal {
  const [, hours, minutes, seconds = '00', half] =
    (typeof value === 'string' && TIME.exec(value)) || [];
  let hour = Number(hours);
  if (!(half ? hour >= 1 && hour <= 12 : hour <= 23)) return NOT_TIME;
  if (half) hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  return `${twoDigits(hour)}:${minutes}:${seconds}`;
}

/** `context.timezone` is read only for a value with no offset. */
export function toDateTime(value: unknown, context: { timezone: string }): Date | Refusal {
  if (value instanceof Date) return dateAt(value.getTime());
  const match = typeof value === 'string' && DATE_TIME.exec(value);
  if (!match) return NOT_DATE_TIME;
  const [, year, month, day, hour, minute, second = 0, fraction = '', offset] = match;
  if (!isRealDate(Number(year), Number(month), Number(day))) return NOT_DATE_TIME;
  if (second === '60' && !offset) return NOT_DATE_TIME;
  // Date.UTC would read the years below 100 as 19xx.
  const midnight = new Date(0).setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  const seconds = Number(hour) * 3600 + Number(minute) * 60 + Number(second);
  const wallClock = midnight + seconds * 1000 + Number(fraction.slice(0, 3).padEnd(3, '0'));
  return dateAt(offset ? wallClock - offsetOf(offset) : instantIn(context.timezone, wallClock));
}

/** Only years that RFC 3339 can write. */
function dateAt(instant: number): Date | Refusal {
  const date = new Date(instant);
  const year = date.getUTCFullYear();
  return year >= 1 && year <= 9999 ? date : NOT_DATE_TIME;
}

function offsetOf(text: string): number {
  const minutes = text.length === 1 ? 0 : Number(text.slice(1, 3)) * 60 + Number(text.slice(-2));
  return minutes * (text.startsWith('-') ? -60_000 : 60_000);
}

function spellingOf(format: string): RegExp {
  // With nothing between the parts, only their width tells them apart.
  const packed = /[a-z]{2}/i.test(format);
  const source = [...format].map((character) => {
    const letter = FORMAT_LETTERS[character];
    if (!letter) return `\\u{${character.codePointAt(0)?.toString(16)}}`;
    return `(?<${letter.part}>${packed ? letter.matches.replace('?', '') : letter.matches})`;
  });
  return new RegExp(`^${source.join('')}$`, 'iu');
}

function isRealDate(year: number, month: number, day: number): boolean {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  return year >= 1 && day >= 1 && day <= days;
}

function twoDigits(value: unknown): string {
  return String(value).padStart(2, '0');
}

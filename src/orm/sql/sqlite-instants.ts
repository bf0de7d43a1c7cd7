import { Bound, type Comparison, type Expression, fragment } from './statement.ts';

// SQLite keeps an instant as text, and text does not compare across its spellings: with a space or a
// T, with a fraction or an offset or neither. So a filter compares Julian days, and beside that
// names the range of text in which a match can lie, which an index can serve.

const LARGEST_OFFSET_MS = 14 * 3_600_000;

export function compareInstant(column: Expression, is: Comparison, instant: Date): Expression {
  const exact = { left: julianDay(column), is, right: julianDay(new Bound(instant)) };
  if (is === '!=') return exact;
  const lower = is.startsWith('<') ? [] : [fromDayOf(column, instant.getTime())];
  const upper = is.startsWith('>') ? [] : [untilDayOf(column, instant.getTime())];
  return { and: [...lower, ...upper, exact] };
}

export function amongInstants(column: Expression, instants: readonly Date[]): Expression {
  const times = instants.map(Number).sort((a, b) => a - b);
  const list = instants.map((instant) => julianDay(new Bound(instant)));
  const range = [fromDayOf(column, times[0] ?? 0), untilDayOf(column, times.at(-1) ?? 0)];
  return { and: [...range, fragment`${julianDay(column)} in ${{ list }}`] };
}

/** As `current_timestamp` writes it, with a fraction only if there is one. */
export function withSpace(instant: Date): string {
  return instant
    .toISOString()
    .replace('T', ' ')
    .replace(/(?:\.000)?Z$/, '');
}

function julianDay(value: Expression): Expression {
  return fragment`julianday(${value})`;
}

function fromDayOf(column: Expression, time: number): Expression {
  return { left: column, is: '>=', right: new Bound(dayOf(time - LARGEST_OFFSET_MS)) };
}

/** `~` sorts after whatever can follow a day. */
function untilDayOf(column: Expression, time: number): Expression {
  return { left: column, is: '<', right: new Bound(`${dayOf(time + LARGEST_OFFSET_MS)}~`) };
}

function dayOf(time: number): string {
  const text = new Date(time).toISOString();
  return text.startsWith('+') ? '9999-12-31' : text.slice(0, 10);
}

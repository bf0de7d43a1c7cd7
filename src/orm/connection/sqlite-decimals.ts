import type BetterSqlite from 'better-sqlite3';
import { toDecimal } from '../columns/decimal.ts';

/** More decimals than any column has, so that every amount is a whole number of units. */
const SCALE = 40;

type Step = (total: bigint, next: bigint) => bigint;

const STEPS: Record<string, Step> = {
  sum: (total, next) => total + next,
  min: (total, next) => (next - total < 0n ? next : total),
  max: (total, next) => (next - total > 0n ? next : total),
};

/** SQLite's own arithmetic is in floats, which would round a decimal of more than 15 digits. */
export function addDecimalFunctions(sqlite: BetterSqlite.Database): void {
  sqlite.function(
    'neuron_decimal_add',
    { deterministic: true },
    (a: unknown, b: unknown, scale: number) =>
      a === null ? null : toText(toUnits(a) + toUnits(b), scale),
  );
  for (const [name, step] of Object.entries(STEPS)) {
    type Running = { units: bigint; scale: number } | null;
    const accumulate = (total: Running, value: unknown, scale: number): Running => {
      if (value === null) return total;
      return { units: total ? step(total.units, toUnits(value)) : toUnits(value), scale };
    };
    sqlite.aggregate<Running>(`neuron_decimal_${name}`, {
      start: null,
      // The driver's types know only aggregates of one argument.
      step: accumulate as never,
      result: (total) => total && toText(total.units, total.scale),
    });
  }
}

function toUnits(value: unknown): bigint {
  const text = toDecimal(value, SCALE);
  if (text === undefined)
    throw new TypeError('A decimal column holds something that is no number.');
  return BigInt(text.replace('.', ''));
}

function toText(units: bigint, scale: number): string {
  const digits = String(units < 0n ? -units : units).padStart(SCALE + 1, '0');
  const exact = `${units < 0n ? '-' : ''}${digits.slice(0, -SCALE)}.${digits.slice(-SCALE)}`;
  // Only a column that other software filled with floats has more decimals than its scale.
  return toDecimal(exact, scale) ?? Number(exact).toFixed(scale);
}

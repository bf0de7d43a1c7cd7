import { NeuronError } from '../../support/errors/neuron-error.ts';

const DAY = 86_400_000;
const OFFSET = /([+-])(\d\d):(\d\d)(?::(\d\d))?$/;

/** A formatter takes far longer to make than to use. */
const formatters = new Map<string, Intl.DateTimeFormat>();

/**
 * The instant at which clocks in `zone` show `wallClock`, which is given as if it were UTC. As in
 * Temporal, a repeated time is the earlier one, and a skipped time moves forward.
 */
export function instantIn(zone: string, wallClock: number): number {
  if (zone === 'UTC') return wallClock;
  const before = offsetAt(zone, wallClock - DAY);
  const after = offsetAt(zone, wallClock + DAY);
  if (before === after || offsetAt(zone, wallClock - before) === before) return wallClock - before;
  return wallClock - (offsetAt(zone, wallClock - after) === after ? after : before);
}

function offsetAt(zone: string, instant: number): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    OFFSET.exec(formatterFor(zone).format(instant)) ?? [];
  const size = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1000;
  return sign === '-' ? -size : size;
}

function formatterFor(timeZone: string): Intl.DateTimeFormat {
  let formatter = formatters.get(timeZone);
  if (formatter) return formatter;
  try {
    formatter = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch (cause) {
    const message = `"${timeZone}" is not a time zone. Use a name such as Europe/Berlin.`;
    throw new NeuronError('E_INVALID_TIMEZONE', message, { cause });
  }
  // Zone names ignore letter case, so callers could bring any number of spellings.
  if (formatters.size < 1000) formatters.set(timeZone, formatter);
  return formatter;
}

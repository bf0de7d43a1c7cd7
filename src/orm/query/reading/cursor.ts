import { hash } from 'node:crypto';
import { isStorableText } from '../../columns/codecs.ts';
import { InvalidQuery } from '../../errors.ts';
import type { QueryState } from '../query-state.ts';
import type { Position } from './keyset.ts';

// A cursor is base64url of the JSON [version, digest of the order, side, ...position].
// It comes back from visitors, and holds only values to compare with, so it needs no signature.

const VERSION = 1;
const MAX_LENGTH = 8192;
const SIDES = ['>', '>=', '<', '<='] as const;

export interface Cursor {
  /** On which side of the position the page lies. */
  readonly side: (typeof SIDES)[number];
  readonly position: Position;
}

export function writeCursor({ side, position }: Cursor, state: QueryState): string {
  const cells = position.map((cell) => {
    if (typeof cell === 'bigint') return String(cell);
    return Buffer.isBuffer(cell) ? [cell.toString('base64')] : cell;
  });
  const json = JSON.stringify([VERSION, digestOf(state), side, ...cells]);
  const text = Buffer.from(json).toString('base64url');
  if (text.length <= MAX_LENGTH) return text;
  throw new InvalidQuery(
    `A cursor has at most ${MAX_LENGTH} characters, and the values of this order need more. Sort by shorter columns.`,
  );
}

export function readCursor(text: unknown, state: QueryState): Cursor {
  const [version, digest, given, ...cells] = parse(text);
  const side = SIDES.find((each) => each === given);
  const isOurs = version === VERSION && digest === digestOf(state);
  if (!isOurs || !side || cells.length !== state.orders.length) throw invalidCursor();
  const position = cells.map((cell) => {
    if (cell === null || isStorableText(cell) || Number.isFinite(cell)) return cell as string;
    if (Array.isArray(cell) && typeof cell[0] === 'string') return Buffer.from(cell[0], 'base64');
    throw invalidCursor();
  });
  return { side, position };
}

export function invalidCursor(cause?: unknown): InvalidQuery {
  const message = 'The cursor is not one of this list in this order. Start again without it.';
  return new InvalidQuery(message, { cause });
}

function parse(text: unknown): unknown[] {
  if (typeof text !== 'string' || text.length > MAX_LENGTH) return [];
  try {
    return [...JSON.parse(Buffer.from(text, 'base64url').toString())];
  } catch {
    return [];
  }
}

function digestOf({ definition, orders }: QueryState): string {
  const order = orders.map(({ by, direction }) => `${by} ${direction}`).join();
  return hash('sha256', `${definition.table} ${order}`, 'base64url').slice(0, 6);
}

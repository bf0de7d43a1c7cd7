import { parse } from 'postgres-array';
import type { Codec, Encoded } from './codecs.ts';
import type { ColumnKind, DialectName } from './column.ts';

type Item = string | number | boolean | null | EncodedArray;

/** A list on its way to a database: an array for PostgreSQL, and JSON for the others. */
export class EncodedArray {
  readonly #items: readonly Item[];

  constructor(items: readonly Item[]) {
    this.#items = items;
  }

  spell(dialect: DialectName): string {
    return dialect === 'postgres' ? `{${this.#items.map(postgresItem).join()}}` : this.toString();
  }

  toJSON(): readonly Item[] {
    return this.#items;
  }

  toString(): string {
    return JSON.stringify(this.#items);
  }
}

export function arrayCodec(element: Codec, kind: ColumnKind, takesNull: boolean): Codec {
  const encodeItem = (item: unknown): Item | undefined => {
    if (item === null) return takesNull ? null : undefined;
    const encoded = item === undefined ? undefined : element.encode(item);
    return encoded === undefined ? undefined : toItem(encoded, kind);
  };
  const decodeItem = (item: unknown): unknown => {
    // PostgreSQL lets any array have further dimensions.
    if (Array.isArray(item) && kind !== 'array') return item.map(decodeItem);
    if (item === null || !element.decode) return item;
    return element.decode(kind === 'binary' ? Buffer.from(String(item).slice(2), 'hex') : item);
  };
  return {
    expects: `a list, of which each item is ${element.expects}`,
    encode(value) {
      const items = Array.isArray(value) ? Array.from(value, encodeItem) : [undefined];
      return items.every((item) => item !== undefined) ? new EncodedArray(items) : undefined;
    },
    decode: (stored) =>
      (Array.isArray(stored) ? stored : readArray(String(stored))).map(decodeItem),
  };
}

/** From either spelling. PostgreSQL puts bounds in front if they do not start at 1: `[0:1]={a,b}`. */
export function readArray(text: string): unknown[] {
  return /^(?:\{|\[-?\d+:)/.test(text) ? parse(text) : JSON.parse(text);
}

function toItem(encoded: Encoded, kind: ColumnKind): Item {
  if (encoded instanceof Date) return encoded.toISOString();
  if (encoded instanceof Uint8Array) return `\\x${encoded.toString('hex')}`;
  if (typeof encoded === 'bigint') return String(encoded);
  return kind === 'boolean' ? Boolean(encoded) : encoded;
}

function postgresItem(item: Item): string {
  if (item instanceof EncodedArray) return item.spell('postgres');
  return typeof item === 'string' ? `"${item.replace(/["\\]/g, '\\$&')}"` : String(item);
}

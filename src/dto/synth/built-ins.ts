/** How values of one type go to data and back. */
export interface SynthType<T = unknown, Data = unknown> {
  /** The exact class of the values. Without this or `match`, the name is the class's name. */
  readonly type?: abstract new (
    ...args: never[]
  ) => T;
  match?(value: unknown): boolean;
  /** May return other registered types, at any depth. */
  dehydrate(value: T): Data;
  hydrate(data: Data): T;
}

const date: SynthType<Date, string | null> = {
  type: Date,
  dehydrate: (value) => value.toJSON(),
  hydrate: (text) => new Date(text ?? Number.NaN),
};

const map: SynthType<Map<unknown, unknown>, [unknown, unknown][]> = {
  type: Map,
  dehydrate: (value) => [...value],
  hydrate: (entries) => new Map(entries),
};

const set: SynthType<Set<unknown>, unknown[]> = {
  type: Set,
  dehydrate: (value) => [...value],
  hydrate: (items) => new Set(items),
};

const bigint: SynthType<bigint, string> = {
  match: (value) => typeof value === 'bigint',
  dehydrate: String,
  hydrate: BigInt,
};

const oddNumber: SynthType<number, string> = {
  match: (value) => typeof value === 'number',
  dehydrate: (value) => (Object.is(value, -0) ? '-0' : String(value)),
  hydrate: Number,
};

const nothing: SynthType<undefined, null> = {
  match: (value) => value === undefined,
  dehydrate: () => null,
  hydrate: () => undefined,
};

export const OPTIONAL_TYPES = { Date: date, Map: map, Set: set, BigInt: bigint };

/** What JSON would silently turn into something else. */
export const JSON_GAPS = { Number: oddNumber, undefined: nothing };

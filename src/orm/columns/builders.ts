import { isDtoClass } from '../../dto/description.ts';
import { realValues, restoreDto } from '../../dto/instances/real-values.ts';
import { invalidModel } from '../errors.ts';
import { Column, type Transform } from './column.ts';

/** The lists and objects of a DTO are read-only. */
type Frozen<T> = T extends object ? { readonly [K in keyof T]: Frozen<T[K]> } : T;

interface DtoOf<T> {
  new (key: never): T;
  from(input: unknown): unknown;
}

/** The kinds of column. A column is `not null` unless it is `.nullable()`. */
export const column = {
  /** An integer key that the database counts up. */
  id: (): Column<number, number | string, 'primary'> =>
    new Column({ kind: 'integer', primary: true, autoIncrement: true }),
  /** The same with 64 bits. */
  bigId: (): Column<bigint, bigint | number | string, 'primary'> =>
    new Column({ kind: 'bigint', primary: true, autoIncrement: true }),
  uuid: (): Column<string> => new Column({ kind: 'uuid' }),
  string: (length = 255): Column<string> => new Column({ kind: 'string', length }),
  text: (): Column<string> => new Column({ kind: 'text' }),
  /** 32 bits. Like the other numbers, it also takes its digits as text. */
  integer: (): Column<number, number | string> => new Column({ kind: 'integer' }),
  bigint: (): Column<bigint, bigint | number | string> => new Column({ kind: 'bigint' }),
  float: (): Column<number, number | string> => new Column({ kind: 'float' }),
  boolean: (): Column<boolean> => new Column({ kind: 'boolean' }),
  /** A day as `YYYY-MM-DD`, which no time zone can shift. */
  date: (): Column<string> => new Column({ kind: 'date' }),
  /** An instant, to the millisecond. */
  datetime: (): Column<Date, Date | string> => new Column({ kind: 'datetime' }),
  /** A time of day as `HH:MM:SS`, with any fraction of a second. It also takes `HH:MM`. */
  time: (): Column<string> => new Column({ kind: 'time' }),
  /** Bytes. On MySQL, only a column with a `length` can be a key or unique. */
  binary: (length?: number): Column<Buffer, Uint8Array> => new Column({ kind: 'binary', length }),
  json: <T = unknown>(): Column<T, Frozen<T>> => new Column({ kind: 'json' }),

  /** Exact, as text: `"19.90"`. Of its `precision` digits, `scale` follow the point. */
  decimal(precision = 12, scale = 2): Column<string, string | number> {
    if (
      !Number.isInteger(precision) ||
      !Number.isInteger(scale) ||
      scale < 0 ||
      scale > precision
    ) {
      throw invalidModel('column.decimal takes a precision and a scale, such as (12, 2).');
    }
    return new Column({ kind: 'decimal', precision, scale });
  },

  /**
   * One of some words. It is stored as text, so that a new word needs no migration. With a `type`,
   * PostgreSQL stores it in the enum type of that name.
   */
  enum<const T extends string>(
    values: readonly T[],
    { type }: { readonly type?: string } = {},
  ): Column<T> {
    const enumType = type === undefined ? undefined : { name: type, values };
    return new Column({ kind: 'enum', length: 255, values, enumType });
  },

  /** `array(column.text())` is an array on PostgreSQL, and JSON on the others. */
  array<Value, Input>(items: Column<Value, Input>): Column<Value[], readonly Input[]> {
    if (!items?.spec || items.spec.kind === 'password')
      throw invalidModel('column.array takes the column of its items, such as column.text().');
    return new Column({ kind: 'array', element: items.spec });
  },

  /** A DTO, stored as JSON with its real values. A plain object is validated into one. */
  dto<T extends object>(Class: DtoOf<T>): Column<T, T | Readonly<Record<string, unknown>>> {
    if (!isDtoClass(Class)) throw invalidModel('column.dto takes a class made with dto().');
    const transform: Transform<unknown, unknown> = {
      toDatabase: (value) => realValues(value instanceof Class ? value : (Class.from(value) as T)),
      fromDatabase: (stored) => restoreDto(Class, stored),
    };
    return new Column({ kind: 'json', transform });
  },

  /** Counts the row's changes. Saving a model whose version is not the row's throws VersionConflict. */
  version: (): Column<number, number | string> =>
    new Column({ kind: 'integer', default: 1, role: 'version' }),

  /** Takes a password and keeps its scrypt hash. Check one with `verifyPassword`. */
  password: (): Column<string, string, 'hidden'> =>
    new Column({ kind: 'password', length: 255, hidden: true }),
};

type Stamp<Value> = Column<Value, Value | string, 'guarded'>;
type Stamps<Value> = { createdAt: Stamp<Value>; updatedAt: Stamp<Value> };

/** `createdAt` and `updatedAt`, kept by the ORM. Tables that Laravel made need `{ nullable: true }`. */
export function timestamps(options: { readonly nullable: true }): Stamps<Date | null>;
export function timestamps(): Stamps<Date>;
export function timestamps(options?: { readonly nullable: true }): Stamps<Date | null> {
  const spec = { kind: 'datetime', guarded: true, nullable: options?.nullable } as const;
  return {
    createdAt: new Column({ ...spec, role: 'created' }),
    updatedAt: new Column({ ...spec, role: 'updated' }),
  };
}

/** `deletedAt`: deleting sets it, and queries pass over the rows that have it. */
export function softDeletes(): { deletedAt: Stamp<Date | null> } {
  return {
    deletedAt: new Column({ kind: 'datetime', guarded: true, nullable: true, role: 'deleted' }),
  };
}

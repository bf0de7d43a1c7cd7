import type { Columns, Trait } from '../columns/column.ts';
import type { DECLARATION } from '../is-model.ts';
import type { RelationName } from '../relations/types.ts';

// What the compiler works out from the columns of a model. `M` is a model class, `C` its columns.

type Aspect<Col, Name extends 'value' | 'input' | 'traits'> = Col extends {
  readonly types?: Record<Name, infer T>;
}
  ? T
  : never;

type NamesWith<C, T extends Trait> = {
  [K in keyof C]: [Extract<Aspect<C[K], 'traits'>, T>] extends [never] ? never : K;
}[keyof C];

/** The member of a union that has just one, and otherwise nothing. */
type OnlyOne<T, All = T> = T extends unknown ? ([All] extends [T] ? T : never) : never;

export type SnakeCase<S> = S extends `${infer Head}${infer Tail}`
  ? `${Head extends Lowercase<Head> ? Head : `_${Lowercase<Head>}`}${SnakeCase<Tail>}`
  : S;

export type ColumnsOf<M> = M extends { readonly [DECLARATION]: { readonly columns: infer C } }
  ? C
  : Columns;

export type ColumnName<M> = keyof ColumnsOf<M> & string;
export type ValueOf<M, K extends keyof ColumnsOf<M>> = Aspect<ColumnsOf<M>[K], 'value'>;
export type InputOf<M, K extends keyof ColumnsOf<M>> = Aspect<ColumnsOf<M>[K], 'input'>;

/** The properties of an instance. */
export type Values<C> = { -readonly [K in keyof C]: Aspect<C[K], 'value'> };

/** Any of the columns, as a filter or a batch update takes them. */
export type Inputs<C> = { readonly [K in keyof C]?: Aspect<C[K], 'input'> };

/**
 * What mass assignment reads, in camelCase or snake_case. A DTO may have more, and any of its
 * optional fields may be null.
 */
export type Assignable<C> = Unguarded<Advice, C>;

export type Advice =
  'If the column is guarded or the key, set the property or use query().forceCreate()';

type Guarded<C> = NamesWith<C, 'guarded'> | OnlyOne<NamesWith<C, 'primary'>>;

/** Signatures spell `Assignable` out as this, so that the compiler prints the advice in its error. */
export type Unguarded<_Advice, C> = {
  readonly [K in Exclude<keyof C, Guarded<C>> as K | SnakeCase<K>]?:
    | Aspect<C[K], 'input'>
    | null
    | undefined;
};

/** The columns that arithmetic applies to: numbers, bigints and decimals. */
export type NumericName<C> = string &
  { [K in keyof C]: number extends Aspect<C[K], 'input'> ? K : never }[keyof C];

/** A key, or the text of one from a URL. */
export type Key = string | number | bigint | Uint8Array;

/** A key, or the parts of a composite one in the order of their columns. */
export type AnyKey = Key | Date | readonly (Key | Date | boolean)[];

/** A stored model. Unlike a bare instance, its type knows its class, and so its relations. */
export type Instance<M> = M extends abstract new (
  ...args: never[]
) => infer Self
  ? Self &
      ([RelationName<M>] extends [never] ? OfClass<M> : LoadFirst<`.with('${RelationName<M>}')`, M>)
  : never;

type OfClass<M> = { readonly '~class'?: M };

/** The compiler prints `_Advice` when it refuses to read a relation that is not loaded. */
type LoadFirst<_Advice, M> = { readonly '~class'?: M };

export type ClassOf<Self> = '~class' extends keyof Self ? NonNullable<Self['~class']> : unknown;

export type Serialized<C> = {
  [K in Exclude<keyof C, NamesWith<C, 'hidden'>>]: Textual<Aspect<C[K], 'value'>>;
};

type Textual<T> = T extends bigint | Buffer ? string : T extends (bigint | Buffer)[] ? string[] : T;

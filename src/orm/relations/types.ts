import type { ColumnsOf, Instance, ValueOf } from '../model/types.ts';

type RelationsOf<M> = M extends { readonly relations: infer R } ? R : Record<never, never>;

/** Any name will do for a model whose class the compiler does not know. */
export type RelationName<M> = unknown extends M ? string : keyof RelationsOf<M> & string;

type RelationAt<M, K> = K extends keyof RelationsOf<M> ? RelationsOf<M>[K] : unknown;

export type KindOf<M, K> = RelationAt<M, K> extends { readonly kind: infer Kind } ? Kind : unknown;

export type TargetOf<M, K> =
  RelationAt<M, K> extends { readonly target: () => infer T }
    ? KindOf<M, K> extends 'morphTo'
      ? T[keyof T]
      : T
    : unknown;

/** The model of the pivot, or `unknown` if it has none. */
export type PivotOf<M, K> =
  RelationAt<M, K> extends { readonly options: { readonly pivot?: string | (() => infer P) } }
    ? P
    : unknown;

export type WithPivot<Row, P> = unknown extends P ? Row : Row & { readonly pivot: Instance<P> };

/** The model at the end of a path such as `comments.author`. */
export type TargetAt<M, P> = P extends `${infer Head}.${infer Tail}`
  ? TargetAt<TargetOf<M, Head>, Tail>
  : TargetOf<M, P>;

/** `P` if it is a path of relations such as `comments.author`; else the paths that it could be. */
export type RelationPath<M, P extends string> = P extends `${infer Head}.${infer Tail}`
  ? Head extends RelationName<M>
    ? `${Head}.${RelationPath<TargetOf<M, Head>, Tail>}`
    : RelationName<M>
  : P extends RelationName<M>
    ? P
    : RelationName<M>;

export type CheckedPath<M, P extends string> =
  P extends RelationPath<M, P> ? P : RelationPath<M, P>;

type ForeignKeyOf<M, K extends string> =
  RelationAt<M, K> extends { readonly options: { readonly foreignKey?: infer Name } }
    ? [Extract<Name, string>] extends [never]
      ? `${K}Id`
      : Name
    : never;

/** `null` if the foreign key can be, or if the owner can be in the trash. */
type MissingOwner<M, K extends string> = 'deletedAt' extends keyof ColumnsOf<TargetOf<M, K>>
  ? null
  : ForeignKeyOf<M, K> extends infer Name extends keyof ColumnsOf<M>
    ? Extract<ValueOf<M, Name>, null>
    : null;

/** The value of the relation `K`, whose models are `Row`. */
export type Related<M, K extends string, Row = Instance<TargetOf<M, K>>> = unknown extends M
  ? unknown
  : KindOf<M, K> extends 'belongsTo'
    ? Row | MissingOwner<M, K>
    : KindOf<M, K> extends 'hasOne' | 'hasOneThrough' | 'morphTo'
      ? Row | null
      : WithPivot<Row, PivotOf<M, K>>[];

type Head<P extends string> = P extends `${infer First}.${string}` ? First : P;
type Below<P extends string, K extends string> = P extends `${K}.${infer Rest}` ? Rest : never;

export type WithRelations<M, P extends string> = {
  readonly [K in Head<P>]: Related<M, K, Loaded<TargetOf<M, K>, Below<P, K>>>;
};

/** A model with some relations loaded: `Loaded<typeof Post, 'author' | 'comments.author'>`. */
export type Loaded<M, P extends string = never> = [P] extends [never]
  ? Instance<M>
  : Instance<M> & WithRelations<M, P>;

/** `comments`, or `comments as total`. */
export type Counted<M> = RelationName<M> | `${RelationName<M>} as ${string}`;
export type CountedName<S extends string> = S extends `${infer K} as ${string}` ? K : S;
export type WithCount<S extends string> = {
  readonly [K in S as K extends `${string} as ${infer Alias}` ? Alias : `${K}Count`]: number;
};
export type WithExists<S extends string> = {
  readonly [K in S as K extends `${string} as ${infer Alias}` ? Alias : `${K}Exists`]: boolean;
};

export type WithSum<S extends string, Column extends string, Value> = {
  readonly [K in S as K extends `${string} as ${infer Alias}`
    ? Alias
    : `${K}${Capitalize<Column>}Sum`]: Value;
};

/** What `load` gives for a path: the value of its first step. */
export type LoadResult<M, P extends string> = WithRelations<M, P>[Head<P>];

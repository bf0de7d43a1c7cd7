export type RelationKind =
  | 'belongsTo'
  | 'hasOne'
  | 'hasMany'
  | 'belongsToMany'
  | 'hasOneThrough'
  | 'hasManyThrough'
  | 'morphTo';

/** What `destroy()` does to the related rows. */
export type Dependent = 'destroy' | 'deleteAll' | 'nullify' | 'restrict';

interface BelongsToOptions<ForeignKey extends string = string> {
  /** On this model. By default the name of the relation and `Id`. */
  readonly foreignKey?: ForeignKey;
  /** The column of the other model that it holds. By default the primary key. */
  readonly ownerKey?: string;
}

interface HasOptions {
  /** On the other model. By default this table in the singular and `Id`. */
  readonly foreignKey?: string;
  /** The column of this model that it holds. By default the primary key. */
  readonly ownerKey?: string;
  /** The `morphTo` relation of the other model that leads back here. It stands for both keys. */
  readonly as?: string;
  readonly dependent?: Dependent;
}

interface BelongsToManyOptions<Pivot = unknown> {
  /**
   * The table between, by default both tables in the singular and sorted: `post_tag`. To keep
   * values on the pairs, give its model: `() => Membership`.
   */
  readonly pivot?: string | (() => Pivot);
  /** Its column for this model: `post_id`. */
  readonly foreignKey?: string;
  /** Its column for the other model: `tag_id`. */
  readonly relatedKey?: string;
  /** The column of this model that `foreignKey` holds. By default the primary key. */
  readonly ownerKey?: string;
  /** The column of the other model that `relatedKey` holds. By default the primary key. */
  readonly relatedOwnerKey?: string;
  /** The `morphTo` relation of the pivot's model that leads back here. */
  readonly as?: string;
  readonly dependent?: Dependent;
}

interface MorphToOptions {
  /** Holds the owner's key. By default the name of the relation and `Id`. */
  readonly foreignKey?: string;
  /** Holds the owner's name among the choices. By default the name of the relation and `Type`. */
  readonly typeKey?: string;
}

const HAS_OPTIONS = ['foreignKey', 'ownerKey', 'as', 'dependent'] as const;

/** For plain JavaScript, where no compiler refuses a misspelled one. */
export const OPTIONS: Readonly<Record<RelationKind, readonly (keyof Relation['options'])[]>> = {
  belongsTo: ['foreignKey', 'ownerKey'],
  hasOne: HAS_OPTIONS,
  hasMany: HAS_OPTIONS,
  belongsToMany: [...HAS_OPTIONS, 'pivot', 'relatedKey', 'relatedOwnerKey'],
  hasOneThrough: [],
  hasManyThrough: [],
  morphTo: ['foreignKey', 'typeKey'],
};

// `Target` has no constraint: with one, two models that name each other could not be inferred.
export interface Relation<
  Kind extends RelationKind = RelationKind,
  Target = unknown,
  ForeignKey extends string = string,
  Pivot = unknown,
> {
  readonly kind: Kind;
  readonly target: () => Target;
  readonly options: BelongsToOptions<ForeignKey> &
    HasOptions &
    BelongsToManyOptions<Pivot> &
    Pick<MorphToOptions, 'typeKey'>;
  /** The relations that a through relation follows. */
  readonly path?: string;
}

/** This model holds the key of another: `author: belongsTo(() => User)` reads `authorId`. */
export function belongsTo<Target, const ForeignKey extends string = never>(
  target: () => Target,
  options: BelongsToOptions<ForeignKey> = {},
): Relation<'belongsTo', Target, ForeignKey> {
  return { kind: 'belongsTo', target, options };
}

/** One other row holds this model's key: `profile: hasOne(() => Profile)`. */
export function hasOne<Target>(
  target: () => Target,
  options: HasOptions = {},
): Relation<'hasOne', Target> {
  return { kind: 'hasOne', target, options };
}

/** Other rows hold this model's key: `comments: hasMany(() => Comment, { dependent: 'destroy' })`. */
export function hasMany<Target>(
  target: () => Target,
  options: HasOptions = {},
): Relation<'hasMany', Target> {
  return { kind: 'hasMany', target, options };
}

/** A pivot table pairs the two: `tags: belongsToMany(() => Tag)`. */
export function belongsToMany<Target, Pivot = unknown>(
  target: () => Target,
  options: BelongsToManyOptions<Pivot> = {},
): Relation<'belongsToMany', Target, string, Pivot> {
  return { kind: 'belongsToMany', target, options };
}

/** The rows at the end of a path of relations: `hasManyThrough(() => Comment, 'posts.comments')`. */
export function hasManyThrough<Target>(
  target: () => Target,
  path: string,
): Relation<'hasManyThrough', Target> {
  return { kind: 'hasManyThrough', target, options: {}, path };
}

/** The one row at the end of a path of relations: `hasOneThrough(() => User, 'post.author')`. */
export function hasOneThrough<Target>(
  target: () => Target,
  path: string,
): Relation<'hasOneThrough', Target> {
  return { kind: 'hasOneThrough', target, options: {}, path };
}

/**
 * A polymorphic owner: `subject: morphTo(() => ({ post: Post, video: Video }))` reads `subjectId`,
 * and `subjectType`, which holds `post` or `video`.
 */
export function morphTo<Choices>(
  choices: () => Choices,
  options: MorphToOptions = {},
): Relation<'morphTo', Choices> {
  return { kind: 'morphTo', target: choices, options };
}

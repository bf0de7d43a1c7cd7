export type RelationKind = 'belongsTo' | 'hasOne' | 'hasMany' | 'belongsToMany';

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
  readonly dependent?: Dependent;
}

interface BelongsToManyOptions {
  /** The table between. By default both tables in the singular, sorted: `post_tag`. */
  readonly pivot?: string;
  /** Its column for this model: `post_id`. */
  readonly foreignKey?: string;
  /** Its column for the other model: `tag_id`. */
  readonly relatedKey?: string;
  readonly dependent?: Dependent;
}

// `Target` has no constraint: with one, two models that name each other could not be inferred.
export interface Relation<
  Kind extends RelationKind = RelationKind,
  Target = unknown,
  ForeignKey extends string = string,
> {
  readonly kind: Kind;
  readonly target: () => Target;
  readonly options: BelongsToOptions<ForeignKey> & HasOptions & BelongsToManyOptions;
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
export function belongsToMany<Target>(
  target: () => Target,
  options: BelongsToManyOptions = {},
): Relation<'belongsToMany', Target> {
  return { kind: 'belongsToMany', target, options };
}

// Several types are here only so that an application's declaration files can name what it infers.
export { acrossTenants, currentTenant, enterTenant, withTenant } from '../support/tenant.ts';
export { column, softDeletes, timestamps } from './columns/builders.ts';
export type { Column } from './columns/column.ts';
export type { Database } from './connection/database.ts';
export type { TransactionOptions } from './connection/transaction-options.ts';
export type { Transaction } from './connection/transactions.ts';
export {
  InvalidQuery,
  InvalidValue,
  ModelNotFound,
  ReferenceViolation,
  UniqueViolation,
  VersionConflict,
} from './errors.ts';
export { migrate, type Schema, seed } from './migrations/index.ts';
export type { Model } from './model/instance.ts';
export { type ModelBase, model } from './model/model.ts';
export type { Serialized, Unguarded } from './model/types.ts';
export { connect } from './open-database.ts';
export type { Query } from './query/query.ts';
export type { AlsoSelected, CursorPage, Page, Selected } from './query/types.ts';
export {
  belongsTo,
  belongsToMany,
  hasMany,
  hasManyThrough,
  hasOne,
  hasOneThrough,
  morphTo,
  type Relation,
} from './relations/relation.ts';
export type { RelationQuery } from './relations/relation-query.ts';
export type {
  Loaded,
  WithCount,
  WithExists,
  WithPivot,
  WithRelations,
  WithSum,
} from './relations/types.ts';
export { afterCommit, beginTransaction, inTransaction, transaction } from './transaction.ts';

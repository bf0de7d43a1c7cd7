export { column, softDeletes, timestamps } from './columns/builders.ts';
export type { Column } from './columns/column.ts';
export type { Database } from './connection/database.ts';
export type { Transaction } from './connection/transactions.ts';
export {
  InvalidQuery,
  InvalidValue,
  ModelNotFound,
  ReferenceViolation,
  UniqueViolation,
} from './errors.ts';
export { model } from './model/model.ts';
export { connect } from './open-database.ts';
export { belongsTo, belongsToMany, hasMany, hasOne } from './relations/relation.ts';
export { afterCommit, beginTransaction, inTransaction, transaction } from './transaction.ts';

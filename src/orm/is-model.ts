import type { Columns } from './columns/column.ts';

/** Under this key, a model class keeps the arguments of `model()`. */
export const DECLARATION: unique symbol = Symbol.for('neuron.model');

export interface IndexOptions<Name extends string = string> {
  readonly columns: readonly Name[];
  readonly unique?: boolean;
  /** Only the rows with these values are in the index: `{ deletedAt: null }`. */
  readonly where?: { readonly [Column in Name]?: string | number | bigint | boolean | null };
}

export interface Declaration<C extends Columns = Columns> {
  readonly table: string;
  readonly tenant?: string;
  readonly columns: C;
  readonly indexes: readonly IndexOptions[];
  readonly primaryKey?: false;
  readonly unmanaged?: boolean;
}

/** Any class that extends `model(…)`. */
export interface ModelClass {
  new (...args: never[]): object;
  readonly [DECLARATION]: Declaration;
}

export function isModelClass(value: unknown): value is ModelClass {
  return typeof value === 'function' && DECLARATION in value;
}

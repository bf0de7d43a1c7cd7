import type { Columns } from '../columns/column.ts';
import { DECLARATION, type IndexOptions, type ModelClass } from '../is-model.ts';

export interface ModelOptions<C extends Columns> {
  /** Indexes over several columns: `[{ columns: ['authorId', 'slug'], unique: true }]`. */
  readonly indexes?: readonly IndexOptions<keyof C & string>[];
}

export function model<C extends Columns>(
  table: string,
  columns: C,
  { indexes = [] }: ModelOptions<C> = {},
): ModelClass {
  // biome-ignore lint/complexity/noStaticOnlyClass: it is a base class
  return class {
    static readonly [DECLARATION] = { table, columns, indexes };
  };
}

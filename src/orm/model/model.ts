import type { Columns } from '../columns/column.ts';
import { invalidModel } from '../errors.ts';
import { DECLARATION, type Declaration, type IndexOptions } from '../is-model.ts';
import { noteTenantTable } from '../tenants/tenant-tables.ts';
import { passwordAccessor } from './assign.ts';
import { Model } from './instance.ts';
import type { ModelStatics } from './static-types.ts';
import { statics } from './statics.ts';
import type { Advice, Unguarded, Values } from './types.ts';

export interface ModelOptions<C extends Columns> {
  /** The column that says whose each row is. Every query then keeps to the present tenant. */
  readonly tenant?: keyof C & string;
  /** Indexes over several columns: `[{ columns: ['authorId', 'slug'], unique: true }]`. */
  readonly indexes?: readonly IndexOptions<keyof C & string>[];
  /** Says that there is no key, as in a view. */
  readonly primaryKey?: false;
  /** Migrations neither create nor change its table. */
  readonly unmanaged?: boolean;
}

/** The class that `model()` returns. */
export interface ModelBase<C extends Columns> extends ModelStatics {
  new (values?: Unguarded<Advice, C>): Model<C> & Values<C>;
  readonly [DECLARATION]: Declaration<C>;
}

const HOOKS = ['beforeSave', 'afterSave', 'beforeDelete', 'afterDelete'];

export function isMemberOfModels(name: string): boolean {
  return name in Model.prototype || HOOKS.includes(name);
}

class ModelWithStatics extends Model {}
Object.assign(ModelWithStatics, statics);

/**
 * The base class of a model.
 *
 * ```ts
 * class Post extends model('posts', { id: column.id(), title: column.string(), ...timestamps() }) {
 *   static relations = { comments: hasMany(() => Comment) };
 * }
 * ```
 */
export function model<C extends Columns>(
  table: string,
  columns: C,
  { indexes = [], primaryKey, unmanaged, tenant }: ModelOptions<C> = {},
): ModelBase<C> {
  const base = class extends ModelWithStatics {
    static readonly [DECLARATION] = { table, columns, indexes, primaryKey, unmanaged, tenant };
  };
  Object.defineProperty(base, 'name', { value: table });
  for (const [property, column] of Object.entries(columns)) {
    if (!column?.spec) {
      throw invalidModel(
        `In the model of ${table}, "${property}" must be a column, such as column.string().`,
      );
    }
    if (isMemberOfModels(property)) {
      throw invalidModel(
        `In the model of ${table}, "${property}" is a member of every model. Give the property another name, and the column .named('${property}').`,
      );
    }
    if (column.spec.kind === 'password')
      Object.defineProperty(base.prototype, property, passwordAccessor(property));
  }
  if (tenant !== undefined) noteTenantTable(table, base);
  return base as unknown as ModelBase<C>;
}

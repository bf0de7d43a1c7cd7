import { type ColumnType, rawSqlFor } from '../../columns/column.ts';
import { sqlTypeOf } from '../../schema/sql-types.ts';
import type { ColumnDescription } from '../../schema/table.ts';
import { isTextType } from '../dialects/alteration.ts';
import { clauseOf } from '../dialects/definition.ts';
import type { StoredColumn } from '../dialects/dialect.ts';
import { withoutRawType } from '../dialects/stored-column.ts';
import { compareDefaults } from './compare-defaults.ts';
import type { Context } from './context.ts';
import { isWidening } from './widening.ts';

export interface ColumnDifference {
  readonly from: StoredColumn;
  /** The model's column, with all that the model leaves unsaid as it was. */
  readonly to: ColumnDescription;
  readonly changesType: boolean;
  readonly changesDefault: boolean;
  readonly losses: readonly string[];
  readonly warnings: readonly string[];
}

export function compareColumns(
  table: string,
  from: StoredColumn,
  declared: ColumnDescription,
  context: Context,
): ColumnDifference | undefined {
  const { dialect, rawTypes } = context;
  const keepsType = context.baseline.has(table) && isNearest(from, declared, context);
  const typed = keepsType ? { ...declared, sqlType: { [dialect]: from.type } } : declared;
  const written = sqlTypeOf(typed, dialect);
  const type = keepsType ? written : (rawTypes.get(written) ?? written);
  const changesType =
    from.type !== type && !(dialect === 'sqlite' && typed.autoIncrement && from.autoIncrement);
  // MariaDB lets any generated column be null, and no two formulas can be compared.
  const nullable = from.generatedAs ? from.nullable : typed.nullable;
  const { changesDefault, warning, ...defaults } = compareDefaults(
    from,
    typed,
    changesType,
    dialect,
  );
  if (!changesType && !changesDefault && from.nullable === nullable) return undefined;

  const to = { ...typed, ...defaults, nullable, generatedAs: undefined };
  const isRaw = written !== sqlTypeOf({ ...to, sqlType: undefined }, dialect);
  const isNarrower = changesType && !isWidening(from, isRaw ? to : { ...to, sqlType: undefined });
  const labelled = (...notes: (string | false | undefined)[]) =>
    notes.flatMap((note) => (note ? `${table}.${to.name} ${note}` : []));
  const losesCollation =
    from.isHandMade && changesType && !isTextType(type) && clauseOf(from, 'collate');
  return {
    from,
    to,
    changesType,
    changesDefault,
    losses: labelled(
      isNarrower && `changes from ${from.type} to ${type}`,
      from.nullable && !nullable && 'no longer takes null',
    ),
    warnings: labelled(
      !from.nullable && nullable && 'now takes null',
      warning,
      losesCollation && dialect !== 'sqlite' && 'loses its collation',
      to.kind !== 'datetime' && clauseOf(from, 'on') && 'loses its "on update"',
    ),
  };
}

/** Whether the model names no SQL type, and has the kind that stands for the stored one. */
function isNearest(from: StoredColumn, to: ColumnType, { dialect }: Context): boolean {
  if (rawSqlFor(to.sqlType, dialect) || from.type === sqlTypeOf(to, dialect)) return false;
  return sqlTypeOf(withoutRawType(from), dialect) === sqlTypeOf(to, dialect);
}

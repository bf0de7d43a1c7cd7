import { isDeepStrictEqual } from 'node:util';
import type { DialectName } from '../../columns/column.ts';
import { sqlTypeOf } from '../../schema/sql-types.ts';
import type { ColumnDescription } from '../../schema/table.ts';
import type { StoredColumn } from '../dialects/dialect.ts';
import { constantOf, valueFromText } from '../dialects/stored-column.ts';
import { isWidening } from './widening.ts';

/** How one database spells types. */
export interface Spelling {
  readonly dialect: DialectName;
  /** Its own words for the raw types that the models use. */
  readonly rawTypes: ReadonlyMap<string, string>;
}

export interface ColumnDifference {
  readonly from: StoredColumn;
  readonly to: ColumnDescription;
  readonly changesType: boolean;
  readonly losses: readonly string[];
}

export function compareColumns(
  table: string,
  from: StoredColumn,
  to: ColumnDescription,
  { dialect, rawTypes }: Spelling,
): ColumnDifference | undefined {
  const written = sqlTypeOf(to, dialect);
  const type = rawTypes.get(written) ?? written;
  const changesType =
    from.type !== type && !(dialect === 'sqlite' && to.autoIncrement && from.autoIncrement);
  // MariaDB lets any generated column be null.
  if (!changesType && to.generatedAs) return undefined;
  if (!changesType && from.nullable === to.nullable && hasSameDefault(from, to)) return undefined;
  const losses: string[] = [];
  const isRaw = written !== sqlTypeOf({ ...to, sqlType: undefined }, dialect);
  if (changesType && !isWidening(from, isRaw ? to : { ...to, sqlType: undefined })) {
    losses.push(`${table}.${to.name} changes from ${from.type} to ${type}`);
  }
  if (from.nullable && !to.nullable) losses.push(`${table}.${to.name} no longer takes null`);
  return { from, to, changesType, losses };
}

function hasSameDefault({ defaultText }: StoredColumn, to: ColumnDescription): boolean {
  const { kind, default: wanted } = to;
  // Each database respells an expression, so two cannot be compared.
  if (wanted === undefined && (to.defaultSql || to.filledByDatabase)) return true;
  if (defaultText === undefined || wanted === undefined) return defaultText === wanted;
  if (kind === 'array') return String(constantOf(defaultText, to)) === String(wanted);
  if (kind === 'json') return isDeepStrictEqual(parse(defaultText), parse(String(wanted)));
  if (kind === 'decimal') return withoutZeros(defaultText) === withoutZeros(String(wanted));
  return isDeepStrictEqual(valueFromText(defaultText, kind), wanted === 0 ? 0 : wanted);
}

function withoutZeros(decimal: string): string {
  return decimal.includes('.') ? decimal.replace(/\.?0*$/, '') : decimal;
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

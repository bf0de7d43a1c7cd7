import { type DialectName, rawSqlFor } from '../../columns/column.ts';
import type { ColumnDescription } from '../../schema/table.ts';
import { keepsFamily } from '../dialects/alteration.ts';
import { clauseOf } from '../dialects/definition.ts';
import type { StoredColumn } from '../dialects/dialect.ts';
import { declarableConstant, isSameConstant } from '../dialects/stored-column.ts';
import { fits } from '../editing/fits.ts';

/** What a change to the column is to say of its default. */
interface Verdict extends Pick<ColumnDescription, 'default' | 'defaultSql' | 'hasNoDefault'> {
  readonly changesDefault: boolean;
  readonly warning?: string;
}

const UNSAID = { default: undefined, defaultSql: undefined, hasNoDefault: undefined };
const REMOVED = {
  ...UNSAID,
  hasNoDefault: true,
  changesDefault: true,
  warning: 'loses its default',
};

/** A default that the model does not declare stays, as long as it suits the type. */
export function compareDefaults(
  from: StoredColumn,
  to: ColumnDescription,
  changesType: boolean,
  dialect: DialectName,
): Verdict {
  const kept = { ...UNSAID, changesDefault: false };
  if (from.generatedAs) return kept;
  if (to.default !== undefined) {
    const warning = from.defaultSql && 'loses its computed default';
    return { changesDefault: !isSameConstant(from, to), warning };
  }
  const isComputed = rawSqlFor(to.defaultSql, dialect) !== undefined;
  if (from.defaultText === undefined && !from.defaultSql) return { changesDefault: isComputed };
  if (to.hasNoDefault) return REMOVED;
  // Each database respells an expression, so two cannot be compared.
  if (from.defaultSql && (!changesType || keepsFamily({ from, to }))) return kept;

  const text = from.kind === 'boolean' ? from.default?.toString() : from.defaultText;
  const suits =
    text !== undefined && (!changesType || (to.kind !== 'array' && fits(text, from, to)));
  const constant = suits ? declarableConstant(text, to) : undefined;
  if (constant !== undefined) return { ...kept, default: constant };
  if (changesType) return isComputed ? { changesDefault: true } : REMOVED;
  const sql = clauseOf(from, 'default')?.sql.replace(/^default /i, '');
  return { ...kept, defaultSql: { [dialect]: sql } };
}

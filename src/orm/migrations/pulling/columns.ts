import { codecOf } from '../../columns/codecs.ts';
import type { ColumnSpec, DialectName, RawSql } from '../../columns/column.ts';
import type { ColumnDescription } from '../../schema/table.ts';
import type { Value } from '../change.ts';
import type { Session, StoredColumn, StoredTable } from '../dialects/dialect.ts';
import { declarableConstant, isSameConstant } from '../dialects/stored-column.ts';
import { escaped, type Survey } from './survey.ts';
import { typeFor } from './types.ts';

/** A stored column as a model would declare it. */
export interface PulledColumn
  extends ColumnDescription,
    Pick<ColumnSpec, 'values' | 'hidden' | 'guarded'> {}

const SECRET = /password|passwd|secret|(?:^|_)(?:token|salt)$/i;
const PRESENT_TIME = /^(?:current_timestamp(?:\(\d?\))?|now\(\))$/i;

export async function pullColumn(
  session: Session,
  survey: Survey,
  table: StoredTable,
  stored: StoredColumn,
): Promise<PulledColumn> {
  const { name, nullable, autoIncrement, generatedAs } = stored;
  const type = await typeFor(session, survey, table, stored);
  const column = { name, nullable, autoIncrement, generatedAs, ...type };
  const isText = type.kind === 'string' || type.kind === 'text';
  const isFilled = survey.triggers.some(
    (each) => each.table === table.name && fills(each.code, table.name, name, session.dialect),
  );
  return {
    ...column,
    default: constantFor(stored, column),
    defaultSql: expressionFor(stored, session.dialect),
    filledByDatabase: isFilled && !generatedAs && !autoIncrement,
    hidden: isText && SECRET.test(name) && !table.primaryKey.includes(name),
    // SQLite lets a column have no type at all, which no model can say.
    unmanaged: stored.type === '' && !table.isView,
  };
}

/** Only one that a comparison will find to be the same. The database applies any other itself. */
function constantFor(stored: StoredColumn, column: PulledColumn): Value | undefined {
  const constant = declarableConstant(stored.defaultText, column);
  if (constant === undefined || column.kind === 'json' || column.kind === 'array') return constant;
  const encoded = codecOf(column).encode(constant) ?? undefined;
  return isSameConstant(stored, { ...column, default: encoded }) ? encoded : undefined;
}

function expressionFor({ defaultSql }: StoredColumn, dialect: DialectName): RawSql | undefined {
  const expression = typeof defaultSql === 'object' ? defaultSql[dialect] : defaultSql;
  return PRESENT_TIME.test(expression ?? '') ? 'current_timestamp' : defaultSql;
}

/** Whether a trigger's code assigns to the column. */
function fills(code: string, table: string, column: string, dialect: DialectName): boolean {
  const quoted = (name: string) => `["\`[]?${escaped(name)}["\`\\]]?(?!\\w)`;
  // A trigger of SQLite cannot change the new row, so it updates the table.
  if (dialect === 'sqlite')
    return new RegExp(
      `update\\s+${quoted(table)}\\s+set\\s(?:[^;]*?,)?\\s*${quoted(column)}\\s*=`,
      'i',
    ).test(code);
  const field = `new\\.${quoted(column)}`;
  const patterns = [
    `${field}\\s*:=`,
    `(?:[,;]|\\b(?:set|begin|then|else|loop))\\s*${field}\\s*=`,
    `\\binto\\s+${field}`,
    `(?:tsvector_update_trigger|moddatetime)\\('${escaped(column)}'`,
  ];
  return new RegExp(patterns.join('|'), 'i').test(code);
}

import { snakeCase } from '../../../support/text/naming.ts';
import { isBcryptHash } from '../../columns/bcrypt.ts';
import { codecOf } from '../../columns/codecs.ts';
import type { DialectName } from '../../columns/column.ts';
import { isPasswordHash } from '../../columns/password.ts';
import { sqlTypeOf } from '../../schema/sql-types.ts';
import type { Session, StoredColumn, StoredTable } from '../dialects/dialect.ts';
import { shortenType } from '../dialects/postgres/tables.ts';
import { typeFromSql, withoutRawType } from '../dialects/stored-column.ts';
import { splitList, unquote } from '../dialects/tokens.ts';
import { ColumnValues, type Type } from './column-values.ts';
import { bySqliteValues } from './sqlite-values.ts';
import type { Survey } from './survey.ts';

const PASSWORD = /^(?:(?:encrypted|hashed)_)?password(?:_(?:digest|hash))?$/;

/** The kind that reads the column right, with an SQL type only where the kind alone would mislead. */
export async function typeFor(
  session: Session,
  survey: Survey,
  table: StoredTable,
  column: StoredColumn,
): Promise<Type> {
  const { dialect } = session;
  const declared = declaredType(column.type, survey, dialect);
  const type =
    table.isView && dialect !== 'sqlite'
      ? declared
      : await byValues(session, table, column, declared);
  const implied = [column.type, sqlTypeOf(withoutRawType(column), dialect)];
  const isSaid =
    implied.includes(sqlTypeOf(type, dialect)) || (dialect === 'sqlite' && column.autoIncrement);
  if (table.isView || column.type === '') return type;
  return isSaid ? type : { ...type, sqlType: { [dialect]: column.type } };
}

function declaredType(sql: string, survey: Survey, dialect: DialectName): Type {
  const raw = { sqlType: { [dialect]: sql } };
  if (dialect === 'postgres' && sql.endsWith('[]'))
    return { kind: 'array', element: declaredType(sql.slice(0, -2), survey, dialect) };
  const enumType = survey.enums?.get(sql);
  if (enumType?.values.length)
    return { kind: 'enum', length: 255, values: enumType.values, enumType };
  const base = survey.domains?.get(sql);
  if (base) return { ...declaredType(shortenType(base), survey, dialect), ...raw };
  if (sql.startsWith('enum(')) {
    const words = splitList(sql.slice(4), 'mysql').map(([word = '']) =>
      unquote(word).replaceAll('\\\\', '\\'),
    );
    return { kind: 'enum', length: 255, values: words, ...raw };
  }
  // These hold more than 32 bits.
  if (dialect === 'mysql' && /^(?:int unsigned|bit\((?!1\)))/.test(sql))
    return { kind: 'integer', ...raw };
  // The driver reads a shape as coordinates, and only SQL's own functions can write one.
  if (dialect === 'mysql' && /^(?:geom|(?:multi)?(?:point|linestring|polygon))/.test(sql))
    return { kind: 'json', guarded: true, ...raw };
  if (/^time(?:\(\d\))? with time zone/.test(sql)) return { kind: 'text', ...raw };
  const nearest = withoutRawType(typeFromSql(sql, dialect));
  const isText = sql === '' || /^(?:\w*text|\w*char|clob|character)\b/.test(sql);
  return nearest.kind === 'text' && !isText ? { ...nearest, ...raw } : nearest;
}

/** A type does not always tell: `char(36)` need not hold UUIDs, and SQLite stores anything anywhere. */
async function byValues(
  session: Session,
  table: StoredTable,
  column: StoredColumn,
  type: Type,
): Promise<Type> {
  const { dialect } = session;
  const values = new ColumnValues(session, table.name, column.name);
  const isText = type.kind === 'string' || type.kind === 'text';
  const filled = `${values.name} <> ''`;
  if (isText && PASSWORD.test(snakeCase(column.name)) && !table.isView) {
    const hashes = await values.sample(filled);
    if (hashes.every((hash) => isBcryptHash(hash) || isPasswordHash(hash)))
      return { kind: 'password', length: 255 };
  }
  if (type.kind === 'uuid' && dialect !== 'postgres') {
    const { encode } = codecOf(type);
    const areUuids = (await values.sample(filled)).every((value) => encode(value) === value);
    return areUuids ? type : { kind: 'string', length: 36 };
  }
  return dialect === 'sqlite' ? bySqliteValues(values, column, type) : type;
}

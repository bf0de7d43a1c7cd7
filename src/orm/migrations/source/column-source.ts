import { snakeCase } from '../../../support/text/naming.ts';
import type { ColumnType, RawSql } from '../../columns/column.ts';
import type { ForeignKeyDescription } from '../../schema/table.ts';
import type { ColumnChange, TablePart } from '../change.ts';
import {
  array,
  type Code,
  call,
  fitsLine,
  flat,
  type List,
  lay,
  type Option,
  object,
  options,
} from './layout.ts';
import { isPlainKey, literal, text } from './literals.ts';

/** The lines between the braces of `createTable`, `addColumns` or `changeColumns`. */
export function columnLines(part: TablePart, indent: string): string[] {
  const keys = new Set(part.columns.map(({ name }) => name).filter(isOwnKey));
  return part.columns.flatMap((column) => {
    const calls = [typeCall(column), ...modifiers(column, part)];
    const key = isOwnKey(column.name) ? column.name : spareKey(column.name, keys);
    if (key !== column.name) calls.splice(1, 0, call('.named', text(column.name)));
    return chainLines(indent, key, calls);
  });
}

/** The declaration of one column, from its calls. */
export function chainLines(indent: string, key: string, calls: readonly List[]): string[] {
  const head = `${key}: column`;
  const [only] = calls;
  if (only && calls.length === 1) return lay(only, indent, head, ',');
  const line = `${indent}${head}${calls.map(flat).join('')},`;
  const holdsFunction = calls.some(
    ({ items: [first] }) => typeof first === 'string' && first.startsWith('() =>'),
  );
  // The formatter breaks a chain of three calls that holds a function, however short.
  if (fitsLine(line) && !(calls.length > 2 && holdsFunction)) return [line];
  const lines = calls.flatMap((each, place) =>
    lay(each, `${indent}  `, '', place === calls.length - 1 ? ',' : ''),
  );
  return [indent + head, ...lines];
}

/** The arguments that `references` and `addForeignKey` share. */
export function targetOf(
  { references: { table, column }, onDelete }: ForeignKeyDescription,
  further: readonly Option[] = [],
): Code[] {
  const target = text(column === 'id' && !table.includes('.') ? table : `${table}.${column}`);
  const action: Option[] = onDelete === 'no action' ? [] : [['onDelete', text(onDelete)]];
  return [target, ...options([...action, ...further])];
}

/** A key is read as a model's property is, so most names can be their own. */
function isOwnKey(name: string): boolean {
  return isPlainKey(name) && snakeCase(name) === name;
}

function spareKey(name: string, taken: Set<string>): string {
  const stem = isPlainKey(snakeCase(name)) ? snakeCase(name) : 'column';
  let key = stem;
  for (let number = 2; taken.has(key); number++) key = `${stem}_${number}`;
  taken.add(key);
  return key;
}

export function typeCall(column: ColumnType & { readonly autoIncrement?: boolean }): List {
  const { kind, autoIncrement, length = 255, precision, scale, element, enumType } = column;
  if (autoIncrement) return call(kind === 'bigint' ? '.bigId' : '.id');
  if (element) {
    const calls = [typeCall(element)];
    if (element.sqlType) calls.push(call('.sqlType', rawSql(element.sqlType)));
    if (element.nullable) calls.push(call('.nullable'));
    return call('.array', `column${calls.map(flat).join('')}`);
  }
  if (enumType)
    return call('.enum', array(enumType.values.map(text)), object([['type', text(enumType.name)]]));
  if (kind === 'binary' && column.length) return call('.binary', String(length));
  if (kind === 'decimal') return call('.decimal', String(precision), String(scale));
  // The words of an enum and the hashing of a password are the model's business.
  if (kind !== 'string' && kind !== 'enum' && kind !== 'password') return call(`.${kind}`);
  return length === 255 ? call('.string') : call('.string', String(length));
}

function modifiers(column: ColumnChange, part: TablePart): List[] {
  const { name, kind, sqlType } = column;
  const isPrimary = part.primaryKey.includes(name);
  const index = part.indexes.find(({ columns }) => columns[0] === name);
  const key = part.foreignKeys.find((each) => each.column === name);
  const calls: List[] = [];
  if (sqlType) calls.push(call('.sqlType', rawSql(sqlType)));
  if (isPrimary && !column.autoIncrement) calls.push(call('.primary'));
  if (column.nullable) calls.push(call('.nullable'));
  calls.push(...fillingCalls(column));
  if (column.fill) {
    const value = kind === 'datetime' ? 'new Date()' : flat(literal(column.fill(), kind));
    calls.push(call('.default', `() => ${value}`));
  }
  // `references` brings an index of its own, except to a column of the primary key.
  if (index?.unique) calls.push(call('.unique'));
  else if (index && (!key || isPrimary)) calls.push(call('.index'));
  if (key) calls.push(call('.references', ...targetOf(key)));
  return calls;
}

/** Its default or its formula. */
export function fillingCalls(column: ColumnChange): List[] {
  const calls: List[] = [];
  if (column.default !== undefined)
    calls.push(call('.default', literal(column.default, column.kind)));
  if (column.hasNoDefault)
    calls.push(column.nullable ? call('.default', 'null') : call('.defaultSql', text('null')));
  if (column.defaultSql) calls.push(call('.defaultSql', rawSql(column.defaultSql)));
  if (column.generatedAs) calls.push(call('.generatedAs', rawSql(column.generatedAs)));
  return calls;
}

export function rawSql(sql: RawSql): Code {
  if (typeof sql === 'string') return text(sql);
  return object(Object.entries(sql).map(([dialect, type]) => [dialect, text(type)]));
}

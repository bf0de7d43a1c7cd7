import type { DialectName } from '../../columns/column.ts';
import type { IndexCondition } from '../../schema/table.ts';
import { flatTokens, unquote } from './tokens.ts';

const TRUTHS: Readonly<Record<string, string>> = { true: '1', false: '0' };

/** Reads back the condition of a partial index, if it is one that a model could declare. */
export function parseCondition(sql: string, dialect: DialectName): IndexCondition | undefined {
  const terms: string[][] = [[]];
  let isCast = false;
  for (const token of flatTokens(sql, dialect)) {
    const isAnd = token.toLowerCase() === 'and';
    // PostgreSQL adds casts such as `::character varying`, and brackets.
    isCast = token === ':' || (isCast && /^[\w" ]/.test(token) && !/^(?:and|or|is)$/i.test(token));
    if (isAnd) terms.push([]);
    else if (!isCast && !/^[() ]$/.test(token)) terms.at(-1)?.push(token);
  }
  const entries = terms.map(([name = '', ...rest]) => [unquote(name), testedValue(rest.join(' '))]);
  return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries);
}

function testedValue(test: string): string | null | undefined {
  if (/^is null$/i.test(test)) return null;
  const text = /^= (?:_utf8mb4 )?'((?:[^'\\]|''|\\')*)'$/.exec(test)?.[1];
  if (text !== undefined) return text.replace(/['\\]'/g, "'");
  const word = /^= ((?:- )?\d+|true|false)$/i.exec(test)?.[1]?.toLowerCase();
  return word && (TRUTHS[word] ?? word.replace(' ', ''));
}

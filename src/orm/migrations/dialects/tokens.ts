import type { DialectName } from '../../columns/column.ts';

// Just enough of SQL's syntax to find the parts of what a database says of its own schema.

const REST = /"(?:[^"]|"")*"|`(?:[^`]|``)*`|[\w$\P{ASCII}]+|\s+|[\s\S]/u.source;
const TOKENS: Readonly<Record<DialectName, RegExp>> = {
  sqlite: new RegExp(String.raw`--.*|/\*[\s\S]*?\*/|'(?:[^']|'')*'|\[[^\]]*\]|${REST}`, 'gu'),
  mysql: new RegExp(String.raw`/\*[\s\S]*?\*/|'(?:[^'\\]|''|\\[\s\S])*'|${REST}`, 'gu'),
  postgres: new RegExp(`'(?:[^']|'')*'|${REST}`, 'gu'),
};

/** Comments and white space become one space each. MySQL's comments are SQL, and stay. */
export function flatTokens(sql: string, dialect: DialectName): string[] {
  const blank = dialect === 'mysql' ? /^[ \t\r\n]/ : /^(?:--|\/\*|[ \t\r\n])/;
  return [...sql.matchAll(TOKENS[dialect])].map(([token]) => (blank.test(token) ? ' ' : token));
}

/** A bracket with all that it holds is one token. */
export function tokenize(sql: string, dialect: DialectName): string[] {
  const tokens: string[] = [];
  let depth = 0;
  for (const token of flatTokens(sql, dialect)) {
    tokens.push(depth > 0 ? tokens.pop() + token : token);
    if (token === '(') depth++;
    if (token === ')') depth--;
  }
  return tokens;
}

export function isBracket(token: string): boolean {
  return token.startsWith('(');
}

/** The tokens between the commas of a bracket. */
export function splitList(bracket: string, dialect: DialectName): string[][] {
  const items: string[][] = [[]];
  for (const token of tokenize(bracket.slice(1, -1), dialect)) {
    if (token === ',') items.push([]);
    else if (token !== ' ' || items.at(-1)?.length) items.at(-1)?.push(token);
  }
  return items;
}

export function unquote(name: string): string {
  const quote = /^["'`[]/.exec(name)?.[0];
  if (!quote) return name;
  return quote === '[' ? name.slice(1, -1) : name.slice(1, -1).replaceAll(quote + quote, quote);
}

/** Those of the columns that the SQL names, outside its strings. */
export function mentioned(sql: string, columns: readonly string[], dialect: DialectName): string[] {
  const names = flatTokens(sql, dialect)
    .filter((token) => !token.startsWith("'"))
    .map((token) => unquote(token).toLowerCase());
  return columns.filter((column) => names.includes(column.toLowerCase()));
}

const KEY_CLAUSES =
  /match full|on update (?:cascade|restrict|no action|set null|set default)|(?<!not )deferrable(?: initially deferred)?|not valid/g;

/** What the definition of a foreign key says besides its columns and `on delete`. */
export function keyClausesOf(sql: string, dialect: DialectName): string | undefined {
  const words = tokenize(sql, dialect).filter((token) => /^\w+$/.test(token));
  return words.join(' ').toLowerCase().match(KEY_CLAUSES)?.join(' ');
}

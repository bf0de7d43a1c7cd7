import { isBracket, splitList, tokenize, unquote } from './tokens.ts';

/** One clause of a column, such as `not null`, or one constraint or index of a table. */
export interface Clause {
  /** `type`, `primary`, `not`, `default`, `unique`, `check`, `references`, `foreign`… */
  readonly kind: string;
  readonly sql: string;
  /** Empty if it has none. */
  readonly name: string;
  /** The columns that it constrains, in lower case. */
  readonly columns: readonly string[];
}

/** What stands between two commas. A constraint of the table has no `column`. */
export interface Entry {
  readonly column?: string;
  readonly clauses: readonly Clause[];
}

export interface Definition {
  readonly entries: readonly Entry[];
  /** What follows the brackets, such as ` without rowid`. */
  readonly options: string;
}

const GRAMMARS = {
  sqlite: {
    ofTable: /^(?:constraint|primary|unique|check|foreign)$/,
    ofColumn:
      /^(?:constraint|primary|not|null|unique|check|default|collate|references|generated|as)$/,
  },
  mysql: {
    ofTable: /^(?:constraint|primary|unique|check|foreign|key|fulltext|spatial|vector|period)$/,
    ofColumn:
      /^(?:character|collate|generated|not|null|default|on|auto_increment|comment|check|invisible|without|\/\*.*)$/,
  },
};
type Speaker = keyof typeof GRAMMARS;

/** After these a keyword carries the clause on, as in `on delete set null`. */
const LEADS_ON = /^(?:set|default|not|always)$/;

/**
 * Splits a `create table` statement just far enough to replace one clause. SQLite and MySQL change a
 * column only by restating all of it, and this text is the one place that has all.
 */
export function parseDefinition(sql: string, dialect: Speaker): Definition {
  const tokens = tokenize(sql, dialect);
  const body = tokens.findIndex(isBracket);
  return {
    entries: splitList(tokens[body] ?? '()', dialect).flatMap((each) => toEntries(each, dialect)),
    options: tokens.slice(body + 1).join(''),
  };
}

export function clauseOf<C extends { readonly kind: string }>(
  { clauses }: { readonly clauses: readonly C[] },
  ...kinds: string[]
): C | undefined {
  return clauses.find(({ kind }) => kinds.includes(kind));
}

export function sqlOf(clauses: readonly { readonly sql: string }[]): string {
  return clauses
    .map(({ sql }) => sql)
    .filter(Boolean)
    .join(' ');
}

/** The formula of a generated column. */
export function formulaOf(entry: Entry, dialect: Speaker): string | undefined {
  const clause = clauseOf(entry, 'generated', 'as');
  return clause && tokenize(clause.sql, dialect).find(isBracket)?.slice(1, -1);
}

/** The constraints and indexes that stand apart from any column. */
export function tableClausesOf(entries: readonly Entry[]): Clause[] {
  return entries.flatMap(({ column, clauses }) => (column === undefined ? clauses : []));
}

function toEntries(tokens: string[], dialect: Speaker): Entry[] {
  const { ofTable, ofColumn } = GRAMMARS[dialect];
  const [first = '', ...rest] = tokens;
  if (!ofTable.test(first.toLowerCase())) {
    const column = unquote(first);
    const clauses = splitClauses(rest, ofColumn).map((each) => toClause(each, [column], ofColumn));
    return [{ column, clauses }];
  }
  // SQLite needs no comma between two constraints of a table.
  const constraints = dialect === 'sqlite' ? splitClauses(tokens, ofTable).slice(1) : [tokens];
  return constraints.map((own) => {
    const list = splitList(own.find(isBracket) ?? '()', dialect);
    const columns = list.map(([name = '']) => unquote(name));
    return { clauses: [toClause(own, columns, ofTable)] };
  });
}

function splitClauses(tokens: string[], keywords: RegExp): string[][] {
  const clauses: string[][] = [[]];
  for (const [place, token] of tokens.entries()) {
    const sofar = wordsOf(clauses.at(-1) ?? []);
    const isBeingNamed = sofar[0] === 'constraint' && sofar.length <= 2;
    const isNotDeferrable = wordsOf(tokens.slice(place)).join(' ').startsWith('not deferrable');
    // In `on delete set default not null`, the word ends its clause.
    const leadsOn = LEADS_ON.test(sofar.at(-1) ?? '') && sofar.slice(-2).join() !== 'set,default';
    if (keywords.test(token.toLowerCase()) && !(isBeingNamed || isNotDeferrable || leadsOn))
      clauses.push([]);
    clauses.at(-1)?.push(token);
  }
  return clauses;
}

function toClause(tokens: string[], columns: string[], keywords: RegExp): Clause {
  const words = tokens.filter((token) => token !== ' ');
  const isNamed = words[0]?.toLowerCase() === 'constraint';
  const keyword = words[isNamed ? 2 : 0]?.toLowerCase() ?? '';
  // MySQL names an index just before its columns.
  const indexName = words.find(
    (word, place) => place < words.findIndex(isBracket) && /^[`"]/.test(word),
  );
  const isIndex = /^(?:unique|key|fulltext|spatial|vector)$/.test(keyword);
  return {
    kind: keywords.test(keyword) ? keyword : 'type',
    sql: tokens.join('').trim(),
    name: unquote((isNamed ? words[1] : isIndex && indexName) || ''),
    columns: columns.map((column) => column.toLowerCase()),
  };
}

function wordsOf(tokens: string[]): string[] {
  return tokens.filter((token) => token !== ' ').map((token) => token.toLowerCase());
}

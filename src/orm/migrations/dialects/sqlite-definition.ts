/** One clause of a column, such as `not null`, or one constraint of a table. */
export interface Clause {
  /** `type`, `primary`, `not`, `default`, `unique`, `check`, `references`, `foreign`… */
  readonly kind: string;
  readonly sql: string;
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

const TOKEN =
  /--.*|\/\*[\s\S]*?\*\/|'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\]|[\w$\P{ASCII}]+|\s+|[\s\S]/gu;
const TABLE_CONSTRAINT = /^(?:constraint|primary|unique|check|foreign)$/;
const CLAUSE =
  /^(?:constraint|primary|not|null|unique|check|default|collate|references|generated|as)$/;
/** After these a keyword carries the clause on, as in `on delete set null`. */
const LEADS_ON = /^(?:set|default|not|always)$/;

/**
 * Splits a `create table` statement just far enough to replace one clause. SQLite keeps checks and
 * collations nowhere but in this text, so a table rebuilt from its pragmas would lose them.
 */
export function parseDefinition(sql: string): Definition {
  const tokens = tokenize(sql);
  const body = tokens.findIndex((token) => token.startsWith('('));
  return {
    entries: splitList(tokens[body] ?? '()').map(toEntry),
    options: tokens.slice(body + 1).join(''),
  };
}

/** A bracket with all that it holds is one token. Comments become spaces. */
function tokenize(sql: string): string[] {
  const tokens: string[] = [];
  let depth = 0;
  for (const [match] of sql.matchAll(TOKEN)) {
    const token = /^(?:--|\/\*|[ \t\r\n])/.test(match) ? ' ' : match;
    tokens.push(depth > 0 ? tokens.pop() + token : token);
    if (token === '(') depth++;
    if (token === ')') depth--;
  }
  return tokens;
}

function splitList(bracket: string): string[][] {
  const items: string[][] = [[]];
  for (const token of tokenize(bracket.slice(1, -1))) {
    if (token === ',') items.push([]);
    else if (token !== ' ' || items.at(-1)?.length) items.at(-1)?.push(token);
  }
  return items;
}

function toEntry(tokens: string[]): Entry {
  const [first = '', ...rest] = tokens;
  if (TABLE_CONSTRAINT.test(first.toLowerCase())) {
    const list = tokens.find((token) => token.startsWith('(')) ?? '()';
    return {
      clauses: [
        toClause(
          tokens,
          splitList(list).map(([name = '']) => unquote(name)),
        ),
      ],
    };
  }
  const column = unquote(first);
  return { column, clauses: splitClauses(rest).map((clause) => toClause(clause, [column])) };
}

function splitClauses(tokens: string[]): string[][] {
  const clauses: string[][] = [[]];
  for (const [place, token] of tokens.entries()) {
    const sofar = wordsOf(clauses.at(-1) ?? []);
    const isBeingNamed = sofar[0] === 'constraint' && sofar.length <= 2;
    const isNotDeferrable = wordsOf(tokens.slice(place)).join(' ').startsWith('not deferrable');
    const continues = isBeingNamed || isNotDeferrable || LEADS_ON.test(sofar.at(-1) ?? '');
    if (CLAUSE.test(token.toLowerCase()) && !continues) clauses.push([]);
    clauses.at(-1)?.push(token);
  }
  return clauses;
}

function toClause(tokens: string[], columns: string[]): Clause {
  const words = wordsOf(tokens);
  const keyword = (words[0] === 'constraint' ? words[2] : words[0]) ?? '';
  return {
    kind: CLAUSE.test(keyword) || keyword === 'foreign' ? keyword : 'type',
    sql: tokens.join('').trim(),
    columns: columns.map((column) => column.toLowerCase()),
  };
}

function wordsOf(tokens: string[]): string[] {
  return tokens.filter((token) => token !== ' ').map((token) => token.toLowerCase());
}

function unquote(name: string): string {
  const quote = /^["'`[]/.exec(name)?.[0];
  if (!quote) return name;
  return quote === '[' ? name.slice(1, -1) : name.slice(1, -1).replaceAll(quote + quote, quote);
}

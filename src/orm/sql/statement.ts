import type { Encoded } from '../columns/codecs.ts';

// A statement is a syntax tree of plain data around its values. Its JSON, the shape, leaves the
// values out, so it is both the key of its SQL in the cache and all that is needed to write that SQL.

/** A value that is sent as a parameter. */
export class Bound {
  /** All that a shape keeps of it. `parseShape` numbers the slots. */
  readonly slot: number = 0;
  readonly #value: Encoded;

  constructor(value: Encoded) {
    this.#value = value;
  }

  get value(): Encoded {
    return this.#value;
  }
}

export function parameterize(statement: Statement): { shape: string; values: Encoded[] } {
  const values: Encoded[] = [];
  // A replacer could do this in the same pass, but slows every query.
  collectValues(statement, values);
  return { shape: JSON.stringify(statement), values };
}

/** Each slot gets the place of its value among those that `parameterize` gives. */
export function parseShape(shape: string): Statement {
  let next = 0;
  return JSON.parse(shape, (key, value) => (key === 'slot' ? next++ : value));
}

function collectValues(node: unknown, values: Encoded[]): void {
  if (typeof node !== 'object' || node === null) return;
  if (node instanceof Bound) values.push(node.value);
  else
    for (const child of Array.isArray(node) ? node : Object.values(node))
      collectValues(child, values);
}

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

export interface Fragment {
  readonly sql: readonly string[];
  /** One between each two pieces of `sql`. */
  readonly with: readonly Expression[];
}

export type Expression =
  | Bound
  | Fragment
  | Select
  | { readonly column: string; readonly table?: string }
  | { readonly left: Expression; readonly is: Comparison; readonly right: Expression }
  | { readonly list: readonly Expression[] }
  | { readonly and: readonly Expression[] }
  | { readonly or: readonly Expression[] };

export interface Field {
  readonly value: Expression;
  readonly as?: string;
}

export type JoinKind = 'innerJoin' | 'leftJoin' | 'crossJoin';

export interface Join {
  readonly kind: JoinKind;
  readonly table: string | Select;
  readonly as: string;
  readonly on?: Expression;
}

export interface Select {
  readonly from: string | Select;
  readonly as: string;
  /** The model's own columns come first. They are compiled in, to keep the shape short. */
  readonly hasLayout?: boolean;
  readonly fields: readonly Field[];
  readonly distinct?: boolean;
  readonly joins?: readonly Join[];
  readonly where?: Expression;
  readonly groups?: readonly Expression[];
  readonly having?: Expression;
  readonly orders?: readonly Order[];
  readonly limit?: Bound;
  readonly offset?: Bound;
  /** On MySQL: reads the latest rows, not the snapshot of the transaction. */
  readonly latest?: boolean;
  readonly lock?: Lock;
}

/** `for update`, and what it does about a row that is locked already. */
export type Lock = 'wait' | 'skip';

export interface Order {
  readonly by: Expression;
  readonly direction?: 'asc' | 'desc';
}

export interface Insert {
  readonly into: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Bound[])[];
  readonly returning?: readonly Field[];
  readonly skipDuplicates?: boolean;
  readonly onConflict?: Conflict;
}

/** What an insert does to the row that has the same values in `columns` already. */
export interface Conflict {
  readonly columns: readonly string[];
  /** The condition of their index, if it is partial. */
  readonly among?: Expression;
  readonly set: Update['set'];
  /** Any other row is left as it is. MySQL, which would not tell, fails with `OTHER_ROW`. */
  readonly where?: Expression;
}

/** An overflow, because MySQL has no function that raises an error. */
export const OTHER_ROW = 'exp(9999)';

export interface Update {
  readonly update: string;
  readonly set: readonly (readonly [column: string, value: Expression])[];
  readonly where?: Expression;
}

export interface Delete {
  readonly deleteFrom: string;
  readonly where?: Expression;
}

export type Write = Insert | Update | Delete;
export type Statement = Select | Write;

/** SQL that the ORM itself wrote, around expressions: fragment`lower(${column})`. */
export function fragment(sql: TemplateStringsArray, ...expressions: Expression[]): Fragment {
  return { sql, with: expressions };
}

export function equal(left: Expression, right: Expression): Expression {
  return { left, is: '=', right };
}

export function allOf(conditions: readonly (Expression | undefined)[]): Expression | undefined {
  const and = conditions.filter((condition) => condition !== undefined);
  return and.length > 1 ? { and } : and[0];
}

export const NEVER: Expression = { or: [] };
export const ALWAYS: Expression = { and: [] };

import type { DialectName } from '../columns/column.ts';
import { Bound, type Expression, fragment } from './statement.ts';

// Values inside a JSON document, with the same meaning on each database.

/** A key of an object, or a place in a list. */
export type JsonStep = string | number;
export type JsonType = 'string' | 'number' | 'boolean';

interface Place {
  /** The database's name for the JSON type there, in lower case. Null if nothing is there. */
  readonly type: Expression;
  readonly values: Readonly<Record<JsonType, Expression>>;
}

const TYPE_NAMES: Readonly<Record<JsonType, Expression>> = {
  string: fragment`('string', 'text')`,
  number: fragment`('number', 'integer', 'unsigned integer', 'real', 'double', 'decimal')`,
  boolean: fragment`('boolean', 'true', 'false')`,
};

/** The value at the path if it is of this type, and otherwise null. A boolean is 1 or 0. */
export function jsonAt(
  document: Expression,
  path: readonly JsonStep[],
  wanted: JsonType,
  dialect: DialectName,
): Expression {
  const { type, values } = PLACES[dialect](document, path);
  return fragment`(case when ${type} in ${TYPE_NAMES[wanted]} then ${values[wanted]} end)`;
}

/** False where the path leads nowhere, or to null. */
export function jsonHasValue(
  document: Expression,
  path: readonly JsonStep[],
  dialect: DialectName,
): Expression {
  return fragment`(coalesce(${PLACES[dialect](document, path).type}, 'null') <> 'null')`;
}

const PLACES: Record<DialectName, (document: Expression, path: readonly JsonStep[]) => Place> = {
  sqlite(document, path) {
    const value = fragment`json_extract(${document}, ${standardPath(path)})`;
    const type = fragment`json_type(${document}, ${standardPath(path)})`;
    return { type, values: { string: value, number: value, boolean: value } };
  },
  postgres(document, path) {
    const node = path.reduce<Expression>(
      (outer, step) =>
        typeof step === 'number'
          ? fragment`${outer} -> cast(${new Bound(step)} as integer)`
          : fragment`${outer} -> cast(${new Bound(step)} as text)`,
      fragment`cast(${document} as jsonb)`,
    );
    const text = fragment`(${node} #>> '{}')`;
    return fromText(fragment`jsonb_typeof(${node})`, text, fragment`cast(${text} as numeric)`);
  },
  mysql(document, path) {
    const node = fragment`json_extract(${document}, ${standardPath(path)})`;
    const text = fragment`convert(json_unquote(${node}) using utf8mb4) collate utf8mb4_bin`;
    return fromText(fragment`lower(json_type(${node}))`, text, fragment`(${text}) + 0e0`);
  },
};

function fromText(type: Expression, string: Expression, number: Expression): Place {
  const boolean = fragment`case when ${string} = 'true' then 1 else 0 end`;
  return { type, values: { string, number, boolean } };
}

function standardPath(path: readonly JsonStep[]): Bound {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `."${step}"`));
  return new Bound(`$${steps.join('')}`);
}

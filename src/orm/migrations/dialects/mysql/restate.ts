import { rawSqlFor } from '../../../columns/column.ts';
import { collationOf } from '../../../schema/sql-types.ts';
import { defaultAfter, isTextType } from '../alteration.ts';
import { clauseOf, sqlOf } from '../definition.ts';
import type { Alteration } from '../dialect.ts';
import { SqlWriter } from '../sql-writer.ts';

const RESTATED = [
  'type',
  'character',
  'collate',
  'generated',
  'not',
  'null',
  'default',
  'auto_increment',
];

const write = new SqlWriter('mysql');

/** `modify column` resets whatever it does not say, so it must say all that the column had. */
export function restate({ from, to }: Alteration): string {
  const type = write.type(to);
  const isRetyped = type !== from.type;
  const formula = rawSqlFor(to.generatedAs, 'mysql');
  const generated =
    clauseOf(from, 'generated')?.sql.replace(/\(.*\)/s, (old) =>
      formula ? `(${formula})` : old,
    ) ??
    (formula && `generated always as (${formula}) stored`);
  // A `timestamp` that does not say `null` may be made `not null`.
  const nullability = to.nullable ? type.startsWith('timestamp') && 'null' : 'not null';
  const others = from.clauses.filter(({ kind, sql }) => {
    if (kind === 'on') return to.kind === 'datetime';
    return !RESTATED.includes(kind) && !(isRetyped && /^CHECK \(json_valid\(/.test(sql));
  });
  // The clock of `default` and `on update` must have the precision of the type.
  const withPrecision = (sql = '') =>
    isRetyped
      ? sql.replace(
          /(?<=^(?:default|on update) current_timestamp)(?:\(\d?\))?$/i,
          /\(\d\)/.exec(type)?.[0] ?? '',
        )
      : sql;
  const parts = [
    write.name(to.name),
    (!isRetyped && clauseOf(from, 'type')?.sql) || type,
    collationAfter({ from, to }, type),
    ...(generated ? [generated] : [nullability, withPrecision(defaultAfter({ from, to }, write))]),
    (from.autoIncrement || to.autoIncrement) && 'auto_increment',
    ...others.map(({ sql }) => withPrecision(sql)),
  ];
  return parts.filter(Boolean).join(' ');
}

function collationAfter({ from, to }: Alteration, type: string): string | undefined {
  const wasKnownText = from.clauses.length > 0 && (isTextType(from.type) || from.type === type);
  const staysText = from.type === type || (isTextType(type) && !/collate|char\w* ?set/i.test(type));
  if (wasKnownText && staysText)
    return sqlOf(from.clauses.filter(({ kind }) => kind === 'character' || kind === 'collate'));
  const collation = collationOf(to, 'mysql');
  return collation && `collate ${collation}`;
}

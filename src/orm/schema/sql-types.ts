import {
  type ColumnKind,
  type ColumnType,
  type DialectName,
  rawSqlFor,
} from '../columns/column.ts';

type Spelling = string | Readonly<Record<DialectName, string>>;

const TYPES: Record<ColumnKind, Spelling> = {
  integer: { sqlite: 'integer', postgres: 'integer', mysql: 'int' },
  bigint: 'bigint',
  float: { sqlite: 'real', postgres: 'double precision', mysql: 'double' },
  // SQLite would turn "19.90" into the float 19.9, unless the name of the type contains "text".
  decimal: { sqlite: 'decimal_text', postgres: 'numeric', mysql: 'decimal' },
  boolean: { sqlite: 'boolean', postgres: 'boolean', mysql: 'tinyint(1)' },
  string: 'varchar',
  enum: 'varchar',
  password: 'varchar',
  text: { sqlite: 'text', postgres: 'text', mysql: 'longtext' },
  uuid: { sqlite: 'char(36)', postgres: 'uuid', mysql: 'char(36)' },
  date: 'date',
  datetime: { sqlite: 'datetime', postgres: 'timestamptz(3)', mysql: 'datetime(3)' },
  time: { sqlite: 'time', postgres: 'time', mysql: 'time(6)' },
  binary: { sqlite: 'blob', postgres: 'bytea', mysql: 'longblob' },
  // On PostgreSQL, the type of its items decides.
  array: { sqlite: 'json_text', postgres: 'text[]', mysql: 'json' },
  json: { sqlite: 'json_text', postgres: 'jsonb', mysql: 'json' },
};

const TEXT_KINDS: readonly ColumnKind[] = ['string', 'enum', 'password', 'text', 'uuid'];

export function sqlTypeOf(type: ColumnType, dialect: DialectName): string {
  const raw = rawTypeOf(type, dialect);
  if (raw) return raw;
  const { element, enumType, length } = type;
  if (dialect === 'postgres' && element)
    return sqlTypeOf(element, dialect).replace(/(\[\])?$/, '[]');
  if (dialect === 'postgres' && enumType) return postgresTypeName(enumType.name);
  if (dialect === 'mysql' && type.kind === 'binary' && length) return `varbinary(${length})`;
  const spelling = TYPES[type.kind];
  const name = typeof spelling === 'string' ? spelling : spelling[dialect];
  if (type.kind === 'decimal') return `${name}(${type.precision},${type.scale})`;
  return name === 'varchar' ? `${name}(${type.length ?? 255})` : name;
}

/** As PostgreSQL's catalogue spells it. */
export function postgresTypeName(name: string): string {
  return /^[a-z_][a-z\d_]*$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

/** MySQL's usual collations take `a` for `A`, and any emoji for any other. */
export function collationOf(type: ColumnType, dialect: DialectName): string | undefined {
  const applies = dialect === 'mysql' && TEXT_KINDS.includes(type.kind);
  return applies && !rawTypeOf(type, dialect) ? 'utf8mb4_bin' : undefined;
}

/** An instant as the database takes it: always in UTC. */
export function instantText(instant: Date, dialect: DialectName): string {
  const text = instant.toISOString();
  return dialect === 'mysql' ? `${text.slice(0, 10)} ${text.slice(11, -1)}` : text;
}

function rawTypeOf({ sqlType }: ColumnType, dialect: DialectName): string | undefined {
  return rawSqlFor(sqlType, dialect);
}

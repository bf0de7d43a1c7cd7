import type { Keeper } from './keeper.ts';

export type ColumnKind =
  | 'integer'
  | 'bigint'
  | 'float'
  | 'decimal'
  | 'boolean'
  | 'string'
  | 'text'
  | 'uuid'
  | 'enum'
  | 'password'
  | 'date'
  | 'datetime'
  | 'time'
  | 'binary'
  | 'array'
  | 'json';

export type DialectName = 'sqlite' | 'postgres' | 'mysql';
export type OnDelete = 'cascade' | 'set null' | 'restrict';

/** SQL for every dialect, or for those named. */
export type RawSql = string | Readonly<Partial<Record<DialectName, string>>>;

/** What decides the SQL type of a column. */
export interface ColumnType {
  readonly kind: ColumnKind;
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  /** Replaces the type of the kind, in every dialect or in those named. */
  readonly sqlType?: RawSql;
  /** The items of an array. */
  readonly element?: ColumnSpec;
  /** On PostgreSQL, the enum type that holds the words. */
  readonly enumType?: { readonly name: string; readonly values: readonly string[] };
}

/** How the database fills a column. */
export interface Filling {
  readonly defaultSql?: RawSql;
  readonly generatedAs?: RawSql;
  readonly filledByDatabase?: boolean;
}

export interface Transform<Value, Stored> {
  toDatabase(value: Value): Stored;
  fromDatabase(stored: Stored): Value;
}

export interface ColumnSpec extends ColumnType, Filling {
  readonly name?: string;
  readonly values?: readonly string[];
  readonly primary?: boolean;
  readonly autoIncrement?: boolean;
  readonly nullable?: boolean;
  readonly unique?: boolean;
  readonly index?: boolean;
  readonly hidden?: boolean;
  readonly guarded?: boolean;
  readonly default?: unknown;
  readonly references?: { readonly target: string | (() => unknown); readonly onDelete?: OnDelete };
  readonly renamedFrom?: string;
  readonly unmanaged?: boolean;
  readonly transform?: Transform<unknown, unknown>;
  readonly keeper?: Keeper;
  /** Set on the columns that the ORM fills itself. */
  readonly role?: 'created' | 'updated' | 'deleted' | 'version';
}

export type Trait = 'primary' | 'guarded' | 'hidden';
export type Columns = Readonly<Record<string, { readonly spec: ColumnSpec }>>;

/** A column that gives `Value` and also takes `Input`. Each modifier returns a new one. */
export class Column<Value, Input = Value, Traits extends Trait = never> {
  declare readonly types?: { value: Value; input: Input; traits: Traits };
  readonly spec: ColumnSpec;

  constructor(spec: ColumnSpec) {
    this.spec = spec;
  }

  nullable(): Column<Value | null, Input | null, Traits> {
    return new Column({ ...this.spec, nullable: true });
  }

  /** A value becomes the default of the table too. A function is called for each new model. */
  default(value: Input | (() => Input)): Column<Value, Input, Traits> {
    return new Column({ ...this.spec, default: value });
  }

  /** A default that the database works out: `defaultSql('current_timestamp')`. */
  defaultSql(sql: RawSql): Column<Value, Input, Traits> {
    return new Column({ ...this.spec, defaultSql: sql });
  }

  /** A generated column, which can only be read: `generatedAs('price * quantity')`. */
  generatedAs(sql: RawSql): Column<Value, Input, Traits | 'guarded'> {
    return new Column({ ...this.spec, generatedAs: sql, guarded: true });
  }

  /** A trigger sets it, so it needs no value, and is read back after every save. */
  filledByDatabase(): Column<Value, Input, Traits> {
    return new Column({ ...this.spec, filledByDatabase: true });
  }

  /** Makes this the key, or a part of it. A UUID key is generated unless it is set. */
  primary(): Column<Value, Input, Traits | 'primary'> {
    const generate = this.spec.kind === 'uuid' ? () => crypto.randomUUID() : undefined;
    return new Column({ default: generate, ...this.spec, primary: true });
  }

  unique(): Column<Value, Input, Traits> {
    return new Column({ ...this.spec, unique: true });
  }

  index(): Column<Value, Input, Traits> {
    return new Column({ ...this.spec, index: true });
  }

  /**
   * A foreign key, with an index: `references(() => User, { onDelete: 'cascade' })`, or by name,
   * `references('users')` and `references('users.uid')`.
   */
  references(
    // With any other result than `void`, a model that names itself would not compile.
    target: string | (() => void),
    options: { readonly onDelete?: OnDelete } = {},
  ): Column<Value, Input, Traits> {
    return new Column({ ...this.spec, references: { target, ...options } });
  }

  /** Left out of JSON, logs and object spreads. */
  hidden(): Column<Value, Input, Traits | 'hidden'> {
    return new Column({ ...this.spec, hidden: true });
  }

  /** Ignored by mass assignment. Set it as a property. */
  guarded(): Column<Value, Input, Traits | 'guarded'> {
    return new Column({ ...this.spec, guarded: true });
  }

  /** The name in the table, when it is not the property in snake_case. */
  named(name: string): Column<Value, Input, Traits> {
    return new Column({ ...this.spec, name });
  }

  /** Its former name in the table, so that a migration renames it and keeps the data. */
  renamedFrom(name: string): Column<Value, Input, Traits> {
    return new Column({ ...this.spec, renamedFrom: name });
  }

  /** Migrations neither add nor change this column, nor its indexes and keys. */
  unmanaged(): Column<Value, Input, Traits> {
    return new Column({ ...this.spec, unmanaged: true });
  }

  /** A raw SQL type: `sqlType('smallint')`, or `sqlType({ postgres: 'citext' })`. */
  sqlType(sqlType: RawSql): Column<Value, Input, Traits> {
    return new Column({ ...this.spec, sqlType });
  }

  /** Converts on the way in and out, also in filters. `null` is never converted. */
  transform<To>(
    transform: Transform<To, NonNullable<Value>>,
  ): Column<To | (Value & null), To | (Value & null), Traits> {
    const outer = transform as Transform<unknown, unknown>;
    const inner = this.spec.transform;
    const both: Transform<unknown, unknown> | undefined = inner && {
      toDatabase: (value) => inner.toDatabase(outer.toDatabase(value)),
      fromDatabase: (stored) => outer.fromDatabase(inner.fromDatabase(stored)),
    };
    return new Column({ ...this.spec, transform: both ?? outer });
  }
}

export function rawSqlFor(sql: RawSql | undefined, dialect: DialectName): string | undefined {
  return typeof sql === 'string' ? sql : sql?.[dialect];
}

/** A column without what only a model needs, such as its transform. */
export function typeOf(spec: ColumnSpec): ColumnType {
  const { kind, length, precision, scale, sqlType, element, enumType } = spec;
  const items = element && {
    ...typeOf(element),
    nullable: element.nullable,
    values: element.values,
  };
  return { kind, length, precision, scale, sqlType, element: items, enumType };
}

export function fillingOf({ defaultSql, generatedAs, filledByDatabase }: Filling): Filling {
  return { defaultSql, generatedAs, filledByDatabase };
}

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
  | 'json';

export type DialectName = 'sqlite' | 'postgres' | 'mysql';
export type OnDelete = 'cascade' | 'set null' | 'restrict';

/** What decides the SQL type of a column. */
export interface ColumnType {
  readonly kind: ColumnKind;
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  /** Replaces the type of the kind, in every dialect or in those named. */
  readonly sqlType?: string | Readonly<Partial<Record<DialectName, string>>>;
}

export interface Transform<Value, Stored> {
  toDatabase(value: Value): Stored;
  fromDatabase(stored: Stored): Value;
}

export interface ColumnSpec extends ColumnType {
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
  readonly transform?: Transform<unknown, unknown>;
  /** Set on the columns that the ORM fills itself. */
  readonly role?: 'created' | 'updated' | 'deleted';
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

  /** Makes this the key. A UUID key is generated unless it is set. */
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

  /** A raw SQL type: `sqlType('smallint')`, or `sqlType({ postgres: 'citext' })`. */
  sqlType(sqlType: NonNullable<ColumnType['sqlType']>): Column<Value, Input, Traits> {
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

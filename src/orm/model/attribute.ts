import { camelCase, snakeCase } from '../../support/text/naming.ts';
import { phrased } from '../../support/wording.ts';
import { type Codec, codecOf, type Encoded } from '../columns/codecs.ts';
import type { ColumnSpec } from '../columns/column.ts';
import { InvalidValue, sayColumn } from '../errors.ts';

/** A column as one model has it: with its two names and its codec. */
export class Attribute {
  readonly property: string;
  /** Its name in the table. */
  readonly name: string;
  /** The keys that mass assignment reads it from. */
  readonly inputKeys: readonly string[];
  readonly spec: ColumnSpec;
  readonly codec: Codec;
  /** Whether the model says that the database can give it a value. */
  readonly isLeftToDatabase: boolean;
  readonly #label: string;

  constructor(model: string, property: string, spec: ColumnSpec) {
    this.property = property;
    this.name = spec.name ?? snakeCase(property);
    this.inputKeys = [...new Set([property, snakeCase(property), camelCase(property)])];
    this.spec = spec;
    this.#label = `${model}.${property}`;
    this.codec = codecOf(spec, this.#label);
    this.isLeftToDatabase = Boolean(
      spec.autoIncrement || spec.defaultSql || spec.generatedAs || spec.filledByDatabase,
    );
  }

  encode(value: unknown): Encoded {
    if (value === null || value === undefined) {
      if (this.spec.nullable) return null;
      throw this.invalid('is required.', 'validation.required');
    }
    const encoded = this.codec.encode(value);
    if (encoded !== undefined) return encoded;
    throw this.invalid(`must be ${this.codec.expects}.`);
  }

  decode(stored: unknown): unknown {
    return stored === null || !this.codec.decode ? stored : this.codec.decode(stored);
  }

  /** Never shared: a model may change its default object in place. */
  defaultValue(): unknown {
    const given = this.spec.default;
    if (typeof given === 'function') return given();
    if (given === undefined) return this.spec.nullable && !this.isLeftToDatabase ? null : undefined;
    return typeof given === 'object' ? this.decode(this.encode(given)) : given;
  }

  invalid(reason: string, key = 'errors.invalid_value'): InvalidValue {
    const error = new InvalidValue(`${this.#label} ${reason}`, this.property, { reason });
    return phrased(error, key, () => ({ label: sayColumn(this.property), reason }));
  }
}

/** Text that is the same for two encoded values only if they are the same. */
export function identityOf(encoded: unknown): string {
  if (encoded instanceof Date) return encoded.toISOString();
  return Buffer.isBuffer(encoded) ? encoded.toString('hex') : String(encoded);
}

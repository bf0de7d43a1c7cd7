import {
  BadRequest,
  Conflict,
  NotFound,
  UnprocessableEntity,
} from '../support/errors/http-error.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { snakeCase } from '../support/text/naming.ts';
import { phrased, say } from '../support/wording.ts';

/** No row has the key or meets the filter. A request answers 404. */
export class ModelNotFound extends NotFound {
  /** The name of the model's class. */
  readonly model: string;

  constructor(model: string) {
    super(`${model} not found.`, { code: 'E_MODEL_NOT_FOUND' });
    this.model = model;
    phrased(this, 'errors.not_found', { model });
  }
}

/** A value that its column cannot hold. A request answers 422. */
export class InvalidValue extends UnprocessableEntity {
  /** The property, unless it was the database that refused the value. */
  readonly column: string | undefined;
  /** What is wrong, without the subject: `is required.` A form puts the field's label before it. */
  readonly reason: string | undefined;

  constructor(
    message: string,
    column?: string,
    { reason, ...options }: ErrorOptions & { readonly reason?: string } = {},
  ) {
    super(message, { ...options, code: 'E_INVALID_VALUE' });
    this.column = column;
    // An application may give only a message in the framework's style: `Post.title is required.`
    this.reason = reason ?? /^\w+\.\w+ (.*)/s.exec(message)?.[1];
  }
}

/** An unknown column, operator or direction, or `undefined` in a filter. A request answers 400. */
export class InvalidQuery extends BadRequest {
  constructor(message: string, options?: ErrorOptions) {
    super(message, { ...options, code: 'E_INVALID_QUERY' });
    phrased(this, 'errors.invalid_query', { reason: message });
  }
}

/** What a statement tried to store, by property. */
export interface Written {
  readonly model: string;
  readonly values: ReadonlyMap<string, unknown>;
}

/** Another row has this value already. A request answers 409. */
export class UniqueViolation extends Conflict {
  /** The property, or the first of several that are unique together. */
  readonly column: string;
  readonly columns: readonly string[];
  // Private, so that no log shows the values.
  readonly #written: Written | undefined;

  constructor(
    model: string,
    columns: readonly string[],
    { values, ...options }: ErrorOptions & Partial<Pick<Written, 'values'>> = {},
  ) {
    const message = `Another ${model} has this ${columns.join(' and ') || 'value'} already.`;
    super(message, { ...options, code: 'E_UNIQUE_VIOLATION' });
    this.column = columns[0] ?? '';
    this.columns = columns;
    this.#written = values && { model, values };
    phrased(this, 'errors.unique', () => ({
      model,
      count: columns.length,
      labels: columns.map(sayColumn).join(', '),
    }));
  }

  /** @internal Undefined where the application made the error itself. */
  get written(): Written | undefined {
    return this.#written;
  }
}

/** A row refers to a missing one, or is still referred to. A request answers 409. */
export class ReferenceViolation extends Conflict {
  constructor(message: string, options?: ErrorOptions) {
    super(message, { ...options, code: 'E_REFERENCE_VIOLATION' });
  }
}

/** The row has changed since the model, or the form, was read. A request answers 409. */
export class VersionConflict extends Conflict {
  /** The property of the version column. */
  readonly column: string;
  /** The version that the row has now. */
  readonly current: number;

  constructor(model: string, column: string, current: number) {
    super(`Someone else has changed this ${model} in the meantime.`, {
      code: 'E_VERSION_CONFLICT',
    });
    this.column = column;
    this.current = current;
    phrased(this, 'errors.version_conflict', { model });
  }
}

/** A mistake in the declaration of a model. */
export function invalidModel(message: string): NeuronError {
  return new NeuronError('E_INVALID_MODEL', message);
}

/** Quotes what may have come from a request, short and on one line. */
export function quoted(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (value instanceof Promise) return 'a promise';
  if (value instanceof Map) return 'a Map';
  if (typeof value === 'object' && value !== null) return 'an object';
  const text = String(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function brokenReference(model: string, cause?: unknown): ReferenceViolation {
  const message = `The ${model} refers to a row that does not exist, or other rows still refer to it.`;
  return phrased(new ReferenceViolation(message, { cause }), 'errors.reference', { model });
}

/** What a visitor calls a model's property. */
export function sayColumn(property: string): string {
  return say(`labels.${property}`) ?? say(`labels.${snakeCase(property)}`) ?? property;
}

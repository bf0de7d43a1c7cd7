import { NeuronError } from '../../support/errors/neuron-error.ts';
import { setOwn } from '../../support/objects.ts';
import type { FailureCode, Params } from './messages.ts';

export interface ValidationFailure {
  /** Such as `phones.0.number`. Empty for the input as a whole. */
  readonly path: string;
  readonly code: FailureCode;
  readonly message: string;
  /** What the message was made from: `label`, and the rule's own, such as `min`. */
  readonly params: Params;
}

/** The messages for each path. */
export type ErrorsByPath = Record<string, string[]>;

export type ValidationResult<T> =
  | { readonly ok: true; readonly value: T }
  | {
      readonly ok: false;
      readonly errors: ErrorsByPath;
      readonly failures: readonly ValidationFailure[];
    };

const LISTED = 10;

/** Input that does not fit a DTO. */
export class ValidationError extends NeuronError {
  readonly errors: ErrorsByPath;
  readonly failures: readonly ValidationFailure[];

  constructor(failures: readonly ValidationFailure[]) {
    const lines = failures
      .slice(0, LISTED)
      .map(({ path, message }) => (path ? `${printable(path)}: ${message}` : message));
    if (failures.length > LISTED) lines.push(`and ${failures.length - LISTED} more`);
    super('E_VALIDATION', ['The input is not valid.', ...lines].join('\n  '));
    this.errors = errorsOf(failures);
    this.failures = failures;
  }
}

export function errorsOf(failures: readonly ValidationFailure[]): ErrorsByPath {
  const errors: ErrorsByPath = {};
  for (const { path, message } of failures) {
    if (Object.hasOwn(errors, path)) errors[path]?.push(message);
    else setOwn(errors, path, [message]);
  }
  return errors;
}

export function valueOrThrow<T>(result: ValidationResult<T>): T {
  if (result.ok) return result.value;
  throw new ValidationError(result.failures);
}

/** An unknown key is the sender's text, and must not forge a line of a log. */
function printable(path: string): string {
  return JSON.stringify(path.slice(0, 200)).slice(1, -1);
}

import { inspect } from 'node:util';

import type { ErrorCode } from './error-codes.ts';

/** The base of every error that the framework throws. Match on `code`; messages may improve. */
export class NeuronError extends Error {
  /** An `HttpError` may have a code of the application's own. */
  readonly code: ErrorCode | (string & {});

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
  }
}

/** Never throws, whatever was thrown. */
export function messageOf(error: unknown): string {
  // Node reports a refused connection to a name with several addresses this way.
  if (error instanceof AggregateError && error.message === '') {
    return error.errors.map(messageOf).join('; ');
  }
  const message = (error as { message?: unknown } | null | undefined)?.message;
  if (typeof message === 'string') return message;
  return typeof error === 'object' ? inspect(error, { breakLength: Infinity }) : String(error);
}

/** The `code` of a Node, driver or framework error. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

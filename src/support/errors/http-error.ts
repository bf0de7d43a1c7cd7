import { STATUS_CODES } from 'node:http';
import type { ErrorCode } from './error-codes.ts';
import { NeuronError } from './neuron-error.ts';

export interface HttpErrorOptions extends ErrorOptions {
  /** For programs to match on, such as `out_of_stock`. */
  readonly code?: NeuronError['code'];
  readonly headers?: Readonly<Record<string, string>>;
  /** Further members of the problem details, such as `errors`. */
  readonly details?: Readonly<Record<string, unknown>>;
}

/**
 * Ends a request with a status. The message of a 4xx is shown to the client; that of a 5xx is
 * only logged.
 *
 * ```ts
 * throw new HttpError(402, 'This plan allows three projects.');
 * ```
 */
export class HttpError extends NeuronError {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly details: Readonly<Record<string, unknown>>;

  constructor(status: number, message?: string, options: HttpErrorOptions = {}) {
    super((options.code ?? 'E_HTTP') as ErrorCode, message ?? statusTitle(status), options);
    if (typeof status !== 'number') {
      const advice = "HttpError takes the status first, as in new HttpError(404, 'No such post.').";
      throw new NeuronError('E_INVALID_RESPONSE', advice);
    }
    this.status = status;
    this.headers = options.headers ?? {};
    this.details = options.details ?? {};
  }
}

export function statusTitle(status: number): string {
  return STATUS_CODES[status] ?? `Error ${status}`;
}

type HttpErrorKind = new (message?: string, options?: HttpErrorOptions) => HttpError;

function kind(status: number): HttpErrorKind {
  return class extends HttpError {
    constructor(message?: string, options?: HttpErrorOptions) {
      super(status, message, options);
    }
  };
}

export class BadRequest extends kind(400) {}
export class Unauthorized extends kind(401) {}
export class Forbidden extends kind(403) {}
export class NotFound extends kind(404) {}
export class MethodNotAllowed extends kind(405) {}
export class NotAcceptable extends kind(406) {}
export class Conflict extends kind(409) {}
export class Gone extends kind(410) {}
export class PayloadTooLarge extends kind(413) {}
export class UnsupportedMediaType extends kind(415) {}
export class UnprocessableEntity extends kind(422) {}
export class TooManyRequests extends kind(429) {}
export class InternalServerError extends kind(500) {}
export class ServiceUnavailable extends kind(503) {}

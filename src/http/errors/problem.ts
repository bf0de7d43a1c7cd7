import { ValidationError } from '../../dto/validation/validation-error.ts';
import { HttpError, statusTitle } from '../../support/errors/http-error.ts';
import { codeOf, messageOf } from '../../support/errors/neuron-error.ts';
import { say, sayError } from '../../support/wording.ts';
import type { Exchange } from '../exchange.ts';

/** What a client may be told of an error: RFC 9457 problem details. */
export interface ProblemDetails {
  readonly type: string;
  readonly title: string;
  readonly status: number;
  readonly detail?: string;
  readonly code?: string;
  /** Messages by the path of the invalid input. */
  readonly errors?: Readonly<Record<string, readonly string[]>>;
  /** On a 5xx, the id under which the log has the cause. */
  readonly requestId?: string;
  readonly [member: string]: unknown;
}

export function problemOf(exchange: Exchange, error: unknown): ProblemDetails {
  const status = statusOf(exchange, error);
  const title = say(`statuses.${status}`) ?? statusTitle(status);
  const common = { type: 'about:blank', title, status };
  const message = messageOf(error);
  // An error without a message of its own has the title as one.
  const detail = sayError(error) ?? (message === statusTitle(status) ? title : message);
  const told = { detail, code: codeOf(error) };
  if (status >= 500) {
    const stack = error instanceof Error ? error.stack?.split('\n') : undefined;
    const internals = exchange.runtime.development ? { ...told, stack } : {};
    return { ...common, requestId: exchange.requestId, ...internals };
  }
  if (error instanceof ValidationError) {
    const summary = say('errors.invalid_request') ?? 'The request is not valid.';
    return { ...common, ...told, detail: summary, errors: error.errors };
  }
  return { ...common, ...told, ...(error as HttpError).details, status };
}

export function statusOf({ runtime }: Exchange, error: unknown): number {
  if (error instanceof ValidationError) return runtime.requests.error_status;
  const status = error instanceof HttpError ? error.status : 500;
  return Number.isInteger(status) && status >= 400 && status <= 599 ? status : 500;
}

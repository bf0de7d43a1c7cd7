import type { ErrorCode } from '../../support/errors/error-codes.ts';
import { HttpError } from '../../support/errors/http-error.ts';
import { codeOf, messageOf } from '../../support/errors/neuron-error.ts';
import { type Position, ProblemsError, problemAt } from '../../support/errors/problems.ts';

/** Puts a failure at its place in a template. What was thrown is kept as the `cause`. */
export function templateError(at: Position, cause: unknown, message = messageOf(cause)): Error {
  const missing = codeOf(cause) === 'E_TEMPLATE_NOT_FOUND';
  const code: ErrorCode = missing ? 'E_TEMPLATE_NOT_FOUND' : 'E_TEMPLATE';
  return Object.assign(new ProblemsError(code, [problemAt(at, message)]), { cause });
}

/** True for an error that already has its place, or that is meant for the client. */
export function passesThrough(error: unknown): boolean {
  return error instanceof ProblemsError || error instanceof HttpError;
}

/** The line of `script` that the error's stack names first. */
export function lineInStack(error: unknown, script: string): number | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const index = stack.indexOf(`${script}:`);
  return index < 0 ? undefined : Number.parseInt(stack.slice(index + script.length + 1), 10);
}

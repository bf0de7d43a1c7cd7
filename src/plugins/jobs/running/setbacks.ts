import { codeOf, messageOf } from 'neuron-mvc/plugin';
import type { KnownJob } from '../catalogue.ts';
import type { Claim, Setback } from '../drivers/driver.ts';
import { MAX_DELAY } from '../options.ts';
import type { Attempt } from './attempt.ts';

const HOUR_MS = 3_600_000;
const MAX_BACKOFF = 6 * 3600;
const MAX_ERROR_LENGTH = 4000;

/** The job never started, and never could: it is kept for a person to look at. */
export function refusal(cause: unknown): Setback {
  return { kind: 'failed', delay: 0, counts: false, cause, error: errorText(cause) };
}

/** During a deploy, an old worker meets the jobs of the new code. It leaves them for a new one. */
export function postponement(cause: unknown, { enqueuedAt }: Claim): Setback {
  const age = Date.now() - enqueuedAt;
  if (age > HOUR_MS) return refusal(cause);
  return { ...refusal(cause), kind: 'again', delay: Math.round(Math.max(age / 2, 1000)) };
}

export function setbackAfter(
  cause: unknown,
  job: KnownJob,
  claim: Claim,
  attempt: Attempt,
): Setback {
  if (attempt.interruptedBy === 'lease') return { kind: 'lost', delay: 0, counts: true, cause };
  if (attempt.interruptedBy === 'shutdown') return { kind: 'again', delay: 0, counts: false };
  const failure = { ...refusal(cause), counts: true };
  if (claim.attempt >= job.attempts || codeOf(cause) === 'E_PERMANENT_FAILURE') return failure;
  try {
    return { ...failure, kind: 'again', delay: Math.round(backoffOf(job, claim.attempt) * 1000) };
  } catch (mistake) {
    const message = `The backoff of the job "${job.name}" failed (${messageOf(mistake)}), after: ${messageOf(cause)}`;
    return { ...refusal(new Error(message, { cause })), counts: true };
  }
}

function backoffOf({ backoff }: KnownJob, attempt: number): number {
  if (typeof backoff === 'number') {
    const doubled = backoff * 2 ** Math.min(attempt - 1, 64);
    // Jobs that failed together should not all return together.
    return Math.min(doubled, Math.max(backoff, MAX_BACKOFF)) * (0.75 + Math.random() / 2);
  }
  const seconds = backoff(attempt);
  if (seconds >= 0 && seconds <= MAX_DELAY) return seconds;
  throw new RangeError(`${seconds} is no delay`);
}

/** PostgreSQL refuses text with a NUL, and the failure could then never be recorded. */
function errorText(cause: unknown): string {
  const message = messageOf(cause);
  const stack = cause instanceof Error ? cause.stack : undefined;
  const text = stack?.includes(message) ? stack : message;
  return text.slice(0, MAX_ERROR_LENGTH).replaceAll('\0', '\uFFFD');
}

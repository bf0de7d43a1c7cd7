import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isThenable } from '../../support/maybe-promise.ts';
import type { Check } from '../description.ts';
import { MASK, Refusal } from '../validation/messages.ts';
import type { Finding, Run, Subject } from './run.ts';

type Outcome = boolean | string | StandardSchemaV1.Result<unknown>;

/** Runs an application's own rule or an outside validator. `secrets` are masked in its messages. */
export function runCheck(
  { test, message }: Check,
  value: unknown,
  subject: Subject,
  run: Run,
  secrets: readonly unknown[] = [],
): void {
  const isSecret = run.secrecy > 0;
  const finding = (text?: string): Finding => {
    const refusal = new Refusal('custom', {}, message);
    const worded = run.word(subject, refusal, isSecret ? MASK : value);
    if (text === undefined || message !== undefined) return worded;
    // Returned text may quote the input, so it is no template.
    return { ...worded, message: mask(text, isSecret ? [value] : secrets) };
  };
  const findingsOf = (outcome: Outcome): Finding[] => {
    if (outcome === true) return [];
    if (typeof outcome === 'string') return [finding(outcome || undefined)];
    if (!('~standard' in test)) return [finding()];
    const { issues = [] } = outcome as StandardSchemaV1.Result<unknown>;
    return issues.map((issue) => ({ ...finding(issue.message), path: pathOf(issue) }));
  };

  const outcome = '~standard' in test ? test['~standard'].validate(value) : test(value as never);
  if (isThenable<Outcome>(outcome)) {
    const later = Promise.resolve(outcome).then(findingsOf);
    // A run that ends early never awaits it, and that must not end the process.
    later.catch(() => {});
    run.entries.push({ path: [], later });
  } else {
    for (const found of findingsOf(outcome)) run.add(found);
  }
}

function pathOf({ path = [] }: StandardSchemaV1.Issue): string[] {
  return path.map((step) => String(typeof step === 'object' ? step.key : step));
}

function mask(text: string, secrets: readonly unknown[]): string {
  return secrets.reduce<string>((masked, secret) => {
    if (Array.isArray(secret)) return mask(masked, secret);
    const isText = typeof secret === 'number' || (typeof secret === 'string' && secret !== '');
    return isText ? masked.replaceAll(String(secret), MASK) : masked;
  }, text);
}

import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isThenable } from '../../support/maybe-promise.ts';
import { sayOwn } from '../../support/wording.ts';
import type { Check, RowReference } from '../description.ts';
import { MASK, Refusal } from '../validation/messages.ts';
import type { Finding, Run, Subject } from './run.ts';

type Outcome = boolean | string | StandardSchemaV1.Result<unknown>;

const NO_SUCH_ROW = new Refusal('references');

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
    return {
      ...worded,
      message: mask(sayOwn(text, worded.params) ?? text, isSecret ? [value] : secrets),
    };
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
    addLater(Promise.resolve(outcome).then(findingsOf), run);
  } else {
    for (const found of findingsOf(outcome)) run.add(found);
  }
}

export function checkReference(
  reference: RowReference,
  value: unknown,
  subject: Subject,
  run: Run,
): void {
  const shown = run.secrecy > 0 ? MASK : value;
  const findingsOf = (exists: boolean) => (exists ? [] : [run.word(subject, NO_SUCH_ROW, shown)]);
  const later = run.options.hasRow?.(reference, value).then(findingsOf);
  if (later) addLater(later, run);
}

function addLater(later: Promise<Finding[]>, run: Run): void {
  // A run that ends early never awaits it, and that must not end the process.
  later.catch(() => {});
  run.entries.push({ path: [], later });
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

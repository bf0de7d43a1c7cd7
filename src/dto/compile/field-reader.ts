import {
  type AfterCast,
  acceptsNull,
  type FieldDescription,
  refusesEmpty,
} from '../description.ts';
import { Refusal } from '../validation/messages.ts';
import { checkReference, runCheck } from './checks.ts';
import { type Rule, rulesAfterCast, rulesOf } from './rules.ts';
import type { Reader, Run, Subject } from './run.ts';

const REQUIRED = new Refusal('required');
const NULL = new Refusal('null');
const CAST = new Refusal('cast');

const TRANSFORMS = {
  trim: (text: string) => text.trim(),
  lowercase: (text: string) => text.toLowerCase(),
  uppercase: (text: string) => text.toUpperCase(),
};

/**
 * Takes a field through its steps: default, transforms, absent or null or empty, type, rules,
 * checks, cast, and what follows the cast. `readType` may answer with a `Refusal`.
 */
export function fieldReader(field: FieldDescription, subject: Subject, readType: Reader): Reader {
  const transforms = (field.transforms ?? []).map((name) => TRANSFORMS[name]);
  const nullable = acceptsNull(field);
  const mustBeFilled = refusesEmpty(field);
  const readValue = valueReader(field, subject, readType);
  const { default: fallback, required, type } = field;

  const read: Reader = (given, run) => {
    let input = given;
    if (input === undefined) input = typeof fallback === 'function' ? fallback() : fallback;
    if (input === undefined) return required ? run.fail(subject, REQUIRED) : undefined;
    if (input === null) return nullable ? null : run.fail(subject, required ? REQUIRED : NULL);
    if (typeof input === 'string') {
      for (const transform of transforms) input = transform(input as string);
      if (input === '' && mustBeFilled) {
        return type === 'boolean' ? readValue(false, run) : run.fail(subject, REQUIRED);
      }
    }
    return readValue(input, run);
  };
  return field.sensitive ? secretly(read) : read;
}

function valueReader(field: FieldDescription, subject: Subject, readType: Reader): Reader {
  const rules = rulesOf(field);
  const finish = checkAndCast(field, subject);
  const { references } = field;
  return (input, run) => {
    const { failures } = run;
    const value = readType(input, run);
    if (value instanceof Refusal) return run.fail(subject, value, input);
    if (value === undefined) return undefined;
    applyRules(rules, value, subject, run);
    // The application's code sees only values that keep the declared rules.
    if (run.failures > failures || run.stopped) return undefined;
    if (references) checkReference(references, value, subject, run);
    return finish(value, run);
  };
}

function applyRules(rules: readonly Rule[], value: unknown, subject: Subject, run: Run): void {
  for (const { passes, refusal } of rules) {
    if (!passes(value as never)) run.fail(subject, refusal, value);
  }
}

function checkAndCast({ checks = [], cast, afterCast }: AfterCast, subject: Subject): Reader {
  const readResult = afterCast && resultReader(afterCast, subject);
  return (value, run) => {
    const { failures } = run;
    for (const check of checks)
      if (!run.stopped && value != null) runCheck(check, value, subject, run);
    if (run.failures > failures) return undefined;
    if (!cast) return value;
    let result: unknown;
    try {
      result = cast(value as never);
    } catch {
      return run.fail(subject, CAST, value);
    }
    return readResult ? readResult(result, run) : result;
  };
}

function resultReader(step: AfterCast, subject: Subject): Reader {
  const rulesFor = rulesAfterCast(step);
  const finish = checkAndCast(step, subject);
  return (result, run) => {
    const { failures } = run;
    const rules = result == null ? [] : rulesFor(result);
    if (!rules) return run.fail(subject, CAST, result);
    applyRules(rules, result, subject, run);
    return run.failures > failures ? undefined : finish(result, run);
  };
}

function secretly(read: Reader): Reader {
  return (input, run) => {
    run.secrecy++;
    const value = read(input, run);
    run.secrecy--;
    return value;
  };
}

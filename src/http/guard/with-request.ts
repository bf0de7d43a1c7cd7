import type { Verdict } from '../../dto/description.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { Request } from '../request.ts';

// A check takes one argument, because many are functions of libraries whose second means something.
let guarded: Request | undefined;

/** Every check of a DTO starts before its validation first waits, so none sees another's request. */
export function guarding<T>(request: Request, validate: () => T): T {
  guarded = request;
  try {
    return validate();
  } finally {
    guarded = undefined;
  }
}

/**
 * A check of a DTO that also gets the request which the DTO guards.
 *
 * ```ts
 * field.string().check(withRequest((code, request) => isOpenTo(request.provided.user, code)));
 * ```
 */
export function withRequest<Value>(
  rule: (value: Value, request: Request) => Verdict,
): (value: Value) => Verdict {
  return (value) => {
    if (guarded) return rule(value, guarded);
    const message = 'A check made by withRequest() runs only where its DTO guards a route.';
    throw new NeuronError('E_NO_REQUEST', message);
  };
}

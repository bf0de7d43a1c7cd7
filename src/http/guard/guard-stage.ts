import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { RequestsSettings } from '../../config/sections/requests.ts';
import { describeDto, isDtoClass } from '../../dto/description.ts';
import { validate } from '../../dto/validation/validate.ts';
import {
  errorsOf,
  ValidationError,
  type ValidationFailure,
} from '../../dto/validation/validation-error.ts';
import type { Guard } from '../../routing/guard.ts';
import { INPUT_SOURCES, type Route } from '../../routing/route.ts';
import { andThen, type MaybePromise } from '../../support/maybe-promise.ts';
import { type References, rowChecker } from '../records/referenced-rows.ts';
import type { Request } from '../request.ts';
import type { Stage } from '../stage.ts';
import { checkHeaders } from './check-headers.ts';
import { inputGatherer } from './gather-input.ts';
import { guarding } from './with-request.ts';

type Verdict =
  | { readonly ok: true; readonly value: unknown }
  | { readonly ok: false; readonly failures: readonly ValidationFailure[] };

/** Validates the input into `request.dto`, and keeps an invalid request from the action. */
export function guardStage(
  route: Route,
  guard: Guard,
  limits: RequestsSettings,
  references: References | undefined,
): Stage {
  const { schema, headers = [] } = guard;
  const sources = route.sources ?? guard.sources ?? INPUT_SOURCES;
  const throwOnError = route.throwOnError ?? guard.throwOnError ?? true;
  const gather = inputGatherer(
    route,
    sources,
    isDtoClass(schema) ? describeDto(schema) : undefined,
  );
  const check = checkerOf(schema, limits, references);

  return (next) => (exchange) => {
    const { request } = exchange;
    // Through the request, so that a page which depends on a header is not cached without it.
    const failures = headers.length > 0 ? checkHeaders(headers, request.headers) : undefined;
    const verdict: MaybePromise<Verdict> = failures?.length
      ? { ok: false, failures }
      : guarding(request, () => check(gather(exchange), request));
    return andThen(verdict, (result) => {
      if (result.ok) exchange.dto = result.value;
      else if (throwOnError) throw new ValidationError(result.failures);
      else exchange.errors = errorsOf(result.failures);
      return next(exchange);
    });
  };
}

function checkerOf(
  schema: StandardSchemaV1,
  limits: RequestsSettings,
  references: References | undefined,
): (input: unknown, request: Request) => MaybePromise<Verdict> {
  const { max_errors: maxErrors } = limits;
  if (isDtoClass(schema)) {
    const options = {
      maxErrors,
      maxDepth: limits.max_depth,
      maxArrayLength: limits.max_array_length,
      maxValues: limits.max_values,
    };
    if (!references) return (input) => validate(schema, input, options);
    return (input, request) =>
      validate(schema, input, { ...options, hasRow: rowChecker(references, request) });
  }
  const standard = schema['~standard'];
  return (input) =>
    andThen(
      standard.validate(input),
      (result): Verdict =>
        result.issues
          ? { ok: false, failures: result.issues.slice(0, maxErrors).map(toFailure) }
          : { ok: true, value: result.value },
    );
}

function toFailure({ path = [], message }: StandardSchemaV1.Issue): ValidationFailure {
  const keys = path.map((segment) => String(typeof segment === 'object' ? segment.key : segment));
  return { path: keys.join('.'), code: 'custom', message, params: {} };
}

import type { DtoDescription } from '../../dto/description.ts';
import type { ErrorsByPath } from '../../dto/validation/validation-error.ts';
import { VersionConflict } from '../../orm/errors.ts';
import { camelCase } from '../../support/text/naming.ts';
import type { Submission } from '../../views/forms/submission.ts';
import type { Endpoint, Exchange, ExchangeChanges } from '../exchange.ts';
import { NO_BODY } from '../input/body.ts';
import { wantsHtml } from '../negotiate.ts';
import { addVary, type HttpResponse } from '../response.ts';
import { attempt, type Handler, type Stage } from '../stage.ts';
import { formErrors } from './form-errors.ts';

/** The page that holds a form, as a visit to it would go. */
export interface FormPage {
  readonly handler: Handler;
  /** What the request must look like to that page. */
  visit(exchange: Exchange): ExchangeChanges;
}

/** Answers a browser's invalid input with the page of the form, in the same request. */
export function formStage(page: FormPage, description: DtoDescription | undefined): Stage {
  return (next) => (exchange) =>
    attempt(
      () => next(exchange),
      (error) => {
        const errors = formErrors(error, description, exchange.dto);
        if (!errors || !wantsHtml(exchange)) throw error;
        return showAgain(
          exchange,
          page,
          errors,
          error instanceof VersionConflict ? error : undefined,
        );
      },
    );
}

/** What the request's own route was sent, and what is wrong with it. */
export function submissionOf(exchange: Exchange, errors: Submission['errors']): Submission {
  const { raw, params, body, query } = exchange;
  const input = raw.method === 'GET' || raw.method === 'HEAD' ? query : body?.value;
  return { route: (exchange.endpoint as Endpoint).route, params, input, errors };
}

async function showAgain(
  exchange: Exchange,
  page: FormPage,
  errors: ErrorsByPath,
  conflict: VersionConflict | undefined,
): Promise<HttpResponse> {
  const submission = submissionOf(exchange, errors);
  exchange.submission = conflict ? withCurrentVersion(submission, conflict) : submission;
  exchange.errors = errors;
  const asVisit = { method: 'GET', body: NO_BODY, dto: undefined, offered: undefined };
  const response = await exchange.fork({ ...page.visit(exchange), ...asVisit }, page.handler);
  // Any other status is the page's own refusal or redirect.
  if (response.status === 200) response.status = conflict ? 409 : 422;
  addVary(response.headers, 'Accept');
  return response;
}

/** The visitor has now been told. With the old version, the form could never be sent. */
function withCurrentVersion(
  submission: Submission,
  { column, current }: VersionConflict,
): Submission {
  const entries = Object.entries(submission.input ?? {}).map(([name, value]) => [
    name,
    camelCase(name) === camelCase(column) ? String(current) : value,
  ]);
  return { ...submission, input: Object.fromEntries(entries) };
}

import {
  Forbidden,
  InternalServerError,
  NotFound,
  Unauthorized,
} from '../support/errors/http-error.ts';
import { Base, exchangeOf } from './base.ts';
import type { ProblemDetails } from './errors/problem.ts';
import type { Request } from './request.ts';

/**
 * Answers errors. A subclass in `app/controllers/` replaces the page of a status with a method
 * such as `render404`. Any method that returns nothing leaves the built-in answer.
 *
 * ```ts
 * export class ErrorController extends HttpCodes {
 *   override render404(request: Request) {
 *     return this.renderHtml(404, { path: request.path }, '/missing');
 *   }
 * }
 * ```
 */
export class HttpCodes extends Base {
  render401(request: Request, problem: ProblemDetails, error: unknown): unknown {
    return this.renderError(request, problem, error);
  }

  render403(request: Request, problem: ProblemDetails, error: unknown): unknown {
    return this.renderError(request, problem, error);
  }

  render404(request: Request, problem: ProblemDetails, error: unknown): unknown {
    return this.renderError(request, problem, error);
  }

  render500(request: Request, problem: ProblemDetails, error: unknown): unknown {
    return this.renderError(request, problem, error);
  }

  /** The page of each status that has no method of its own: `views/http_codes/<status>.eta`. */
  renderError(_request: Request, problem: ProblemDetails, _error: unknown): unknown {
    const { views } = exchangeOf(this).runtime;
    const page = `http_codes/${problem.status}`;
    if (!views.exists(page)) return undefined;
    const layout = views.exists('layouts/default') ? 'default' : null;
    return this.renderHtml(problem.status, problem, `/${page}`, layout).cache(false);
  }

  /** The answer to a client that is not a browser. Override it to give errors another shape. */
  renderProblem(_request: Request, _problem: ProblemDetails, _error: unknown): unknown {
    return undefined;
  }
}

/** Neuron's route files may point at `HttpCodes@code404`, to show an error page at a path. */
export const CODE_ACTIONS: ReadonlyMap<string, new () => Error> = new Map([
  ['code401', Unauthorized],
  ['code403', Forbidden],
  ['code404', NotFound],
  ['code500', InternalServerError],
]);

import { HttpCodes, type ProblemDetails, type Request, UniqueViolation } from 'neuron-mvc';
import { complaintsOf } from '../services/complaints.ts';

/** Answers every error as `{ errors: { title: ["can't be blank"], body: ["title can't…"] } }`. */
export class ErrorController extends HttpCodes {
  override renderProblem(_request: Request, problem: ProblemDetails, error: unknown) {
    const complaints = complaintsOf(error);
    const errors: Record<string, string[]> = {};
    for (const { subject, reason } of complaints)
      errors[subject] = [...(errors[subject] ?? []), reason];
    // The contract requires `body`. Unless a field of that name failed, it sums up the rest.
    errors.body ??=
      complaints.length > 0
        ? complaints.map(({ subject, reason }) => `${subject} ${reason}`)
        : [
            problem.detail ??
              `${problem.title}. The log has the cause, under ${problem.requestId}.`,
          ];
    const isTaken = error instanceof UniqueViolation;
    const status = isTaken ? this.app.registry.require('contract').takenStatus : problem.status;
    return this.renderJson(status, { errors });
  }

  /** There are no pages, so a browser gets the same. */
  override renderError(request: Request, problem: ProblemDetails, error: unknown) {
    return this.renderProblem(request, problem, error);
  }
}

import { HttpCodes, type ProblemDetails, type Request, UniqueViolation } from 'neuron-mvc';
import { type Complaint, complaintsOf } from '../services/complaints.ts';

/** Answers every error as `{ errors: { title: ["can't be blank"], body: ["title can't…"] } }`. */
export class ErrorController extends HttpCodes {
  override renderProblem(_request: Request, problem: ProblemDetails, error: unknown) {
    const complaints = complaintsOf(error);
    const { takenStatus } = this.app.registry.require('contract');
    // The contract requires `body`. Unless a field of that name failed, it sums up the rest.
    const errors = { body: summaryOf(complaints, problem), ...bySubject(complaints) };
    const status = error instanceof UniqueViolation ? takenStatus : problem.status;
    return this.renderJson(status, { errors });
  }

  /** There are no pages, so a browser gets the same. */
  override renderError(request: Request, problem: ProblemDetails, error: unknown) {
    return this.renderProblem(request, problem, error);
  }
}

function bySubject(complaints: readonly Complaint[]): Record<string, string[]> {
  const reasons: Record<string, string[]> = {};
  for (const { subject, reason } of complaints) {
    reasons[subject] = [...(reasons[subject] ?? []), reason];
  }
  return reasons;
}

function summaryOf(complaints: readonly Complaint[], problem: ProblemDetails): string[] {
  if (complaints.length > 0) return complaints.map(({ subject, reason }) => `${subject} ${reason}`);
  return [problem.detail ?? `${problem.title}. The log has the cause, under ${problem.requestId}.`];
}

import { HttpError } from 'neuron-mvc';

/** An error in the two parts that the API reports: `new Refusal(403, 'article', 'forbidden')`. */
export class Refusal extends HttpError {
  readonly subject: string;
  readonly reason: string;

  constructor(status: number, subject: string, reason: string) {
    const headers = status === 401 ? { 'WWW-Authenticate': 'Token' } : undefined;
    super(status, `${subject} ${reason}`, { headers });
    this.subject = subject;
    this.reason = reason;
  }
}

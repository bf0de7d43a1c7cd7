import type { Answer } from './send.ts';

export const CHECKS = {
  writes: 'Every acknowledged write is stored, whole and once',
  privacy: "No response is another visitor's",
  drain: 'SIGTERM drops no accepted request',
  recovery: 'Everything recovers without a restart',
  failures: 'A request fails only as its fault explains',
};

export type Check = keyof typeof CHECKS;

/** A row that a request asks for. Its text is unique in the run. */
export interface Write {
  readonly kind: 'post' | 'edit' | 'comment';
  readonly text: string;
  readonly author: string;
}

export interface Entry {
  readonly request: string;
  readonly status: Answer['status'];
  /** Whether the status is the one that the request has on a good day. */
  readonly succeeded: boolean;
  readonly sentAt?: number;
  readonly endedAt: number;
  readonly write?: Write;
}

/** All that the visitors saw, and all that was wrong with it. */
export class Journal {
  readonly entries: Entry[] = [];
  /** Writes that a stopping instance did not answer. It must not have carried them out. */
  readonly turnedAway = new Set<Write>();
  readonly violations = new Map<Check, string[]>();

  violate(check: Check, detail: string): void {
    const details = this.violations.get(check) ?? [];
    details.push(detail);
    this.violations.set(check, details);
  }
}

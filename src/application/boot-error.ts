import { writeSync } from 'node:fs';
import { formatProblem, type Problem, ProblemsError } from '../support/errors/problems.ts';

/** One error for all the mistakes. Left uncaught, it is printed as it is and the process exits 1. */
export function bootError(problems: readonly Problem[]): ProblemsError {
  const distinct = [
    ...new Map(problems.map((problem) => [formatProblem(problem), problem])).values(),
  ];
  const count = distinct.length === 1 ? '1 problem' : `${distinct.length} problems`;
  if (!process.listeners('uncaughtExceptionMonitor').includes(printBootError)) {
    process.on('uncaughtExceptionMonitor', printBootError);
  }
  return new ProblemsError('E_BOOT', distinct, `The application cannot start: ${count}.`);
}

/** Node would add the line that threw and every property of the error, which bury the list. */
function printBootError(error: Error): void {
  const isOurs = error instanceof ProblemsError && error.code === 'E_BOOT';
  if (!isOurs || process.listenerCount('uncaughtException') > 0) return;
  // Waits for the text to leave, because a pipe may take it in several pieces.
  const text = Buffer.from(`${error.message}\n`);
  for (let written = 0; written < text.length; ) {
    try {
      written += writeSync(2, text, written);
    } catch (failure) {
      if ((failure as NodeJS.ErrnoException).code !== 'EAGAIN') break;
    }
  }
  process.exit(1);
}

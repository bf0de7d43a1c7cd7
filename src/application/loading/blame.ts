import { messageOf } from '../../support/errors/neuron-error.ts';
import {
  type Position,
  type Problem,
  type Problems,
  ProblemsError,
} from '../../support/errors/problems.ts';

/** Records what a plugin or an initializer threw, with `subject` ahead of each cause. */
export function blame(
  problems: Problems,
  subject: string,
  error: unknown,
  at: Position | undefined,
): void {
  const causes: readonly Problem[] =
    error instanceof ProblemsError ? error.problems : [{ message: messageOf(error) }];
  for (const cause of causes)
    problems.error(cause.file ? cause : at, `${subject}: ${cause.message}`);
}

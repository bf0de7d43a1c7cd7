import { dirname, isAbsolute, relative, sep } from 'node:path';
import type { ErrorCode } from './error-codes.ts';
import { messageOf, NeuronError } from './neuron-error.ts';

/** A place in a file. Lines and columns count from 1. */
export interface Position {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** One mistake in a user's file or environment. */
export interface Problem extends Position {
  readonly message: string;
}

/** Mistakes in users' files, all at once. The places say more than a stack would, so it has none. */
export class ProblemsError extends NeuronError {
  readonly problems: readonly Problem[];

  constructor(code: ErrorCode, problems: readonly Problem[], heading?: string) {
    const lines = problems.map(formatProblem);
    super(code, (heading ? [heading, '', ...lines] : lines).join('\n'));
    this.problems = problems;
    this.stack = `${this.name}: ${this.message}`;
  }
}

/** Collects mistakes, so that one run reports them all. */
export class Problems {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];

  error(at: Position | undefined, message: string): void {
    this.errors.push(problemAt(at, message));
  }

  warn(at: Position | undefined, message: string): void {
    this.warnings.push(problemAt(at, message));
  }

  /** Records a thrown error: its own problems if it has any, else its message at `at`. */
  absorb(error: unknown, at?: Position): void {
    if (error instanceof ProblemsError) this.errors.push(...error.problems);
    else this.error(at, messageOf(error));
  }

  /** Runs `step`, and records what it throws. */
  attempt<T>(step: () => T, at?: Position): T | undefined {
    try {
      return step();
    } catch (error) {
      this.absorb(error, at);
      return undefined;
    }
  }

  throwIfAny(code: ErrorCode): void {
    if (this.errors.length > 0) throw new ProblemsError(code, this.errors);
  }
}

export function problemAt(at: Position | undefined, message: string): Problem {
  return { file: at?.file, line: at?.line, column: at?.column, message };
}

export function formatProblem(problem: Problem): string {
  const place = formatPosition(problem);
  return place ? `${place}  ${problem.message}` : problem.message;
}

export function formatPosition({ file, line, column }: Position): string {
  return file ? [displayPath(file), line, column].filter(Boolean).join(':') : '';
}

/** A path as a terminal can open it: relative when it lies under the working directory. */
export function displayPath(path: string): string {
  const here = process.cwd();
  // A service runs in the root, where a relative path would only look like a wrong one.
  if (!isAbsolute(path) || dirname(here) === here) return path;
  const short = relative(here, path);
  return short === '' || short.split(sep)[0] === '..' || isAbsolute(short) ? path : short;
}

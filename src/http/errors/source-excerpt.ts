import { existsSync } from 'node:fs';
import { type Position, ProblemsError } from '../../support/errors/problems.ts';
import { applicationFrame } from '../../support/errors/stack.ts';
import { readTextFile } from '../../support/text/text-file.ts';

const LINES_AROUND = 4;

export interface SourceExcerpt {
  readonly at: Position;
  readonly lines: readonly { readonly number: number; readonly text: string }[];
}

/** The lines of the application's own template or code at which an error arose. */
export function sourceExcerpt(error: Error): SourceExcerpt | undefined {
  const at = error instanceof ProblemsError ? error.problems[0] : applicationFrame(error);
  if (!at?.file || !at.line || !existsSync(at.file) || isEncodingProblem(error)) return undefined;
  const first = Math.max(1, at.line - LINES_AROUND);
  const texts = readTextFile(at.file)
    .split('\n')
    .slice(first - 1, at.line + LINES_AROUND);
  return { at, lines: texts.map((text, index) => ({ number: first + index, text })) };
}

function isEncodingProblem(error: Error): boolean {
  return error instanceof ProblemsError && error.code === 'E_FILE_ENCODING';
}

import type { Diagnostic } from 'typescript/sync';
import type { Problem } from '../../support/errors/problems.ts';
import type { Overlay } from './overlay.ts';
import { inCompilersWords, inPlainWords, misfitOf } from './wording.ts';

/** What a template, which has no annotations, cannot help; and what its script adds by itself. */
const TOLERATED = new Set([
  ...[7005, 7006, 7015, 7018, 7019, 7022, 7023, 7031, 7034, 7053], // An implicit `any`
  ...[6133, 6198, 6199], // Something unused
  ...[4111, 7027, 7029, 7030], // Matters of style
  ...[1313, 2695], // The stand-ins for text and for printing
]);
const LAST_SYNTAX_ERROR = 1999;

/** One of tsc's own findings. In what was appended to a file, only an unfinished file counts. */
export function codeFinding(diagnostic: Diagnostic, overlay: Overlay | undefined): Problem[] {
  const { fileName: file, startPosition: start, pos, code } = diagnostic;
  if (overlay && pos > overlay.source.length && code > LAST_SYNTAX_ERROR) return [];
  const place = file && start ? { line: start.line + 1, column: start.character + 1 } : {};
  return [{ file, ...place, message: `${inCompilersWords(diagnostic)} (TS${code})` }];
}

/** A finding in a template, or in a check that was put into a call, at the user's own place. */
export function templateFinding(
  diagnostic: Diagnostic,
  overlay: Overlay,
  routeNames: readonly string[],
): Problem[] {
  const origin = overlay.originOf(diagnostic.pos);
  if (!origin || TOLERATED.has(diagnostic.code)) return [];
  const { offset, heading } = origin;
  // The rest of the application's code has had its turn.
  if (heading === undefined && !overlay.file.endsWith('.eta')) return [];
  const at = overlay.positionOf(offset);
  if (heading !== undefined) {
    const reason = misfitOf(diagnostic);
    return reason === undefined ? [] : [{ ...at, message: `${heading} ${reason}` }];
  }
  const around = { before: overlay.source.slice(0, offset), after: overlay.source.slice(offset) };
  return [{ ...at, message: inPlainWords(diagnostic, around, routeNames) }];
}

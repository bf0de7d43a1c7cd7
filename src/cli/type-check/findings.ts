import type { Diagnostic } from 'typescript/sync';
import type { Problem } from '../../support/errors/problems.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import type { Overlay } from './overlay.ts';

/** What a template, which has no annotations, cannot help; and what its script adds by itself. */
const TOLERATED = new Set([
  ...[7005, 7006, 7015, 7018, 7019, 7022, 7023, 7031, 7034, 7053], // An implicit `any`
  ...[6133, 6198, 6199], // Something unused
  ...[4111, 7027, 7029, 7030], // Matters of style
  ...[1313, 2695], // The stand-ins for text and for printing
]);
const NO_SUCH_MEMBER = new Set([2339, 2551, 2568]);

/** One of tsc's own findings. None stands in what was appended to the file. */
export function codeFinding(diagnostic: Diagnostic, overlay: Overlay | undefined): Problem[] {
  const { fileName: file, startPosition: start, pos, code } = diagnostic;
  if (overlay && pos > overlay.source.length) return [];
  const place = file && start ? { line: start.line + 1, column: start.character + 1 } : {};
  return [{ file, ...place, message: `${sentencesOf(diagnostic).join('\n  ')} (TS${code})` }];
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
    const reason = misfit(diagnostic);
    return reason === undefined ? [] : [{ ...at, message: `${heading} ${reason}` }];
  }
  const before = overlay.source.slice(0, offset);
  return [{ ...at, message: inPlainWords(diagnostic, before, routeNames) }];
}

/** The compiler would spell out the whole type of `it`, or of the URL helper. */
function inPlainWords(
  diagnostic: Diagnostic,
  before: string,
  routeNames: readonly string[],
): string {
  const { text, code } = diagnostic;
  const name = /'([^']*)'/.exec(text)?.[1];
  const hint = / Did you mean '[^']*'\?$/.exec(text)?.[0].replaceAll("'", '"') ?? '';
  if (NO_SUCH_MEMBER.has(code) && /(?<![\w$.])it\??\.$/.test(before)) {
    return `This template is not given "${name}".${hint}`;
  }
  if (NO_SUCH_MEMBER.has(code) && text.includes("type 'UrlHelper'")) {
    return `No route has the helper ${name}().${hint}`;
  }
  const literal = /^Argument of type '"(.*?)"' is not/.exec(text)?.[1];
  if (literal !== undefined && /\bform\(\s*$/.test(before)) {
    return `There is no route "${literal}" for a form.${didYouMean(literal, routeNames)}`;
  }
  if (code === 2554 && /\burlHelper\.$/.test(before)) {
    return `${text} A URL helper takes the parameters of its route, as in { id }.`;
  }
  return sentencesOf(diagnostic).join('\n  ');
}

/** Why data does not fit. Undefined for a mistake within the data, which the call itself shows. */
function misfit(diagnostic: Diagnostic): string | undefined {
  const sentences = sentencesOf(diagnostic);
  if (!/assignable|missing/.test(diagnostic.text)) return undefined;
  const [, one, several] =
    /^Property '(.+?)' is missing|is missing the following properties from type '.*': (.+)$/.exec(
      sentences.at(-1) ?? '',
    ) ?? [];
  const path = sentences.flatMap((each) => /^Types of property '(.+?)'/.exec(each)?.[1] ?? []);
  const reason = (one ?? several) ? `it lacks ${one ?? several}.` : sentences.at(-1);
  return path.length > 0 ? `in ${path.join('.')}, ${reason}` : reason;
}

function sentencesOf({ text, messageChain = [] }: Diagnostic): string[] {
  return [text, ...messageChain.flatMap(sentencesOf)];
}

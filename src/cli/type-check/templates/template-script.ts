import { piecesOf } from '../../../views/templates/template-code.ts';
import type { Span } from '../overlay.ts';

const DECLARATION = /^\/\*+\s*@data\b/;

export interface TemplateScript {
  /** JavaScript that flows as the template does, with each tag's code at its own offset. */
  readonly code: string;
  /** The types in its `@data` comments. */
  readonly declarations: readonly Span[];
}

export function templateScript(source: string, file: string): TemplateScript {
  const declarations: Span[] = [];
  let code = '';
  let hasText = false;
  for (const piece of piecesOf(source, file)) {
    if (typeof piece === 'string') {
      hasText = true;
      continue;
    }
    const { open, start, end, close } = piece;
    // Text is a statement, which may be the body of an `if`. It stands last, on the line of the
    // tag, so that a `@ts-expect-error` on the line before reaches that tag.
    code += hasText ? `${blank(source.slice(code.length, open - 1))};` : '';
    code += blank(source.slice(code.length, open)) + (piece.t === 'e' ? '  ' : '0,');
    code +=
      blank(source.slice(code.length, start)) + piece.val + blank(source.slice(end, close - 2));
    code += piece.t === 'e' ? '\n ' : '\n;';
    hasText = false;
    const marker = DECLARATION.exec(piece.val)?.[0];
    if (marker)
      declarations.push({ start: start + marker.length, end: source.indexOf('*/', start) });
  }
  return { code: code + (hasText ? ';' : ''), declarations };
}

export function blank(text: string): string {
  return text.replace(/[^\n]/g, ' ');
}

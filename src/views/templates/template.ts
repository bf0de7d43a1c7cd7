import { compileFunction } from 'node:vm';
import type { Markup, Output } from './output.ts';
import { type CompileOptions, generateCode } from './template-code.ts';
import { lineInStack, passesThrough, templateError } from './template-error.ts';

/** The functions that a template calls by their bare names. */
export interface Helpers {
  include(name: string, data?: object): Markup;
  layout(name: string, data?: object): void;
  block(name: string, write?: () => void): Markup;
  capture(write: () => void): Markup;
  output(value: unknown): void;
  markdown(text: unknown): Markup;
}

export type Template = (it: object, out: Output, helpers: Helpers) => void;

const TRAILING_BLANKS = /(?<![ \t])[ \t]+$/gm;
const TRAILING_LINES = /(?<!\n)\n+$/;

/** Without the blanks that an editor may or may not leave. Lines and columns stay. */
export function tidy(source: string): string {
  return source.replace(TRAILING_BLANKS, '').replace(TRAILING_LINES, '\n');
}

export function compileTemplate(source: string, file: string, options?: CompileOptions): Template {
  const { body, lines } = generateCode(tidy(source), file, options);
  const script = `${file} [compiled]`;
  const lineOf = (error: unknown): number | undefined =>
    lines[(lineInStack(error, script) ?? 0) - 1];

  let run: Template;
  try {
    run = compileFunction(body, ['it', '__out', '__helpers'], { filename: script }) as Template;
  } catch (error) {
    // The token that JavaScript would complain of there is the generator's, not the author's.
    const atEnd = lineInStack(error, script) === lines.length;
    const message = atEnd ? 'a bracket is left open, or closed once too often.' : undefined;
    throw templateError({ file, line: lineOf(error) }, error, message);
  }
  return (it, out, helpers) => {
    try {
      run(it, out, helpers);
    } catch (error) {
      if (passesThrough(error)) throw error;
      throw templateError({ file, line: lineOf(error) ?? (out.line || undefined) }, error);
    }
  };
}

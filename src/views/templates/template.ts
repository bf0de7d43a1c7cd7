import { compileFunction } from 'node:vm';
import { SafeHtml, toHtml } from '../../support/html.ts';
import { generateCode } from './template-code.ts';
import { lineInStack, passesThrough, templateError } from './template-error.ts';

export type Markup = SafeHtml | '';

/** The functions that one run of a template can call. */
export interface Frame {
  include(name: string, data?: object): Markup;
  layout(name: string, data?: object): void;
  markdown(text: unknown): Markup;
  block(name: string, write: Writer | undefined, capture: (write: Writer) => Markup): Markup;
}

export type Writer = () => void;
export type Template = (it: object, frame: Frame) => string;

const TRAILING_BLANKS = /(?<![ \t])[ \t]+$/gm;
const TRAILING_LINES = /(?<!\n)\n+$/;

/** Empty markup stays a plain string, so that `block('title') || 'Home'` works. */
export function toMarkup(html: string): Markup {
  return html === '' ? '' : new SafeHtml(html);
}

function raw(value: unknown): string {
  return value instanceof SafeHtml ? value.valueOf() : String(value ?? '');
}

export function compileTemplate(source: string, file: string): Template {
  const tidy = source.replace(TRAILING_BLANKS, '').replace(TRAILING_LINES, '\n');
  const { body, lines } = generateCode(tidy, file);
  const script = `${file} [compiled]`;
  const locate = (error: unknown, message?: string): Error =>
    templateError({ file, line: lines[(lineInStack(error, script) ?? 0) - 1] }, error, message);

  let run: Template;
  try {
    const code = `return (it, __frame) => { ${body} };`;
    const link = compileFunction(code, ['__escape', '__raw', '__safe'], { filename: script });
    run = link(toHtml, raw, toMarkup);
  } catch (error) {
    // The token that JavaScript would complain of there is the generator's, not the author's.
    const atEnd = lineInStack(error, script) === lines.length;
    throw locate(error, atEnd ? 'a bracket is left open, or closed once too often.' : undefined);
  }
  return (it, frame) => {
    try {
      return run(it, frame);
    } catch (error) {
      throw passesThrough(error) ? error : locate(error);
    }
  };
}

import type { Eta } from 'eta';
import { messageOf } from '../../support/errors/neuron-error.ts';
import { loadEta } from '../libraries.ts';
import { templateError } from './template-error.ts';

/** The body of a function of `it`, `__out` and `__helpers`. */
export interface TemplateCode {
  readonly body: string;
  /** For each line of the body, the line of the template that it came from. */
  readonly lines: readonly number[];
}

export interface CompileOptions {
  /** A tag that prints keeps the line break after it, which Eta drops after every tag. */
  readonly keepLineBreaks?: boolean;
  /** `<%=` prints as `<%~` does. */
  readonly unescaped?: boolean;
}

type Piece = ReturnType<Eta['parse']>[number];

/** A tag, with its offsets: from `open` to `close`, and its code from `start` to `end`. */
type Tag = Exclude<Piece, string> & Readonly<Record<'open' | 'start' | 'end' | 'close', number>>;

/** The template gets a block of its own, in which it may reuse the name of a helper. */
const PRELUDE =
  "'use strict'; const { include, layout, block, capture, output, markdown } = __helpers; {";
const LINE_END = /[\n\u2028\u2029]/;
/** A line break after a tag, unless that tag or the next asks to trim it, or a callback begins. */
const LINE_BREAK_TO_KEEP = /(?<![-_]%>|\{\s*%>)\n(?!<%-|\s*<%_)/y;

/**
 * Eta parses; the code is generated here. Eta's own code copies `it` for each partial, which would
 * compute every lazy value, and it knows the line of an error only in its slow debug mode.
 */
export function generateCode(
  source: string,
  file: string,
  options: CompileOptions = {},
): TemplateCode {
  const body = [PRELUDE];
  const lines = [1];
  let line = 1;
  let offset = 0;
  const advanceTo = (next: number): void => {
    for (; offset < next; offset++) if (source[offset] === '\n') line++;
  };
  const emit = (code: string): void => {
    body.push(code);
    for (const index of code.split(LINE_END).keys()) lines.push(line + index);
  };

  for (const piece of piecesOf(source, file)) {
    if (typeof piece === 'string') {
      emit(`__out.text += '${piece}';`);
      continue;
    }
    advanceTo(piece.start);
    const mode = piece.t === 'r' || options.unescaped ? 'raw' : 'escaped';
    emit(piece.t === 'e' ? piece.val : `__out.line = ${line}, __out.${mode} = ${piece.val};`);
    advanceTo(piece.close);
    LINE_BREAK_TO_KEEP.lastIndex = offset;
    if (options.keepLineBreaks && piece.t !== 'e' && LINE_BREAK_TO_KEEP.test(source)) {
      emit("__out.text += '\\n';");
    }
  }
  emit('}');
  return { body: body.join('\n'), lines };
}

/** The texts and tags of a template, in order. */
export function piecesOf(source: string, file: string): (string | Tag)[] {
  let close = 0;
  return parse(source, file).map((piece) => {
    if (typeof piece === 'string') return piece;
    const open = source.indexOf('<%', close);
    const start = source.indexOf(piece.val, open + 2);
    const end = start + piece.val.length;
    close = source.indexOf('%>', end) + 2;
    return { ...piece, open, start, end, close };
  });
}

function parse(source: string, file: string): Piece[] {
  try {
    return new (loadEta().Eta)().parse(source);
  } catch (error) {
    const [, what, line, column] = /^(.+) at line (\d+) col (\d+)/.exec(messageOf(error)) ?? [];
    if (what === undefined) throw templateError({ file }, error);
    throw templateError({ file, line: Number(line), column: Number(column) }, error, `${what}.`);
  }
}

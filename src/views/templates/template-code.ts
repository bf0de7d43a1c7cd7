import { messageOf } from '../../support/errors.ts';
import { loadEta } from '../libraries.ts';
import { templateError } from './template-error.ts';

/** The body of a function that renders a template. */
export interface TemplateCode {
  readonly body: string;
  /** For each line of the body, the line of the template that it came from. */
  readonly lines: readonly number[];
}

type Piece = ReturnType<InstanceType<ReturnType<typeof loadEta>['Eta']>['parse']>[number];

const PRELUDE = [
  "'use strict'; let __out = '';",
  'const { include, layout, markdown } = __frame;',
  'const output = (value) => { __out += __raw(value); };',
  "const capture = (write) => { const before = __out; __out = '';",
  'try { write(); return __safe(__out); } finally { __out = before; } };',
  'const block = (name, write) => __frame.block(name, write, capture);',
  // A function of its own, in which a template may reuse the names above, and return early.
  '(() => {',
].join(' ');

const LINE_END = /[\n\u2028\u2029]/;

/**
 * Eta parses; the code is generated here. Eta's own code copies `it` for each partial, which would
 * compute every lazy value, and it knows the line of an error only in its slow debug mode.
 */
export function generateCode(source: string, file: string): TemplateCode {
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

  for (const piece of parse(source, file)) {
    if (typeof piece === 'string') {
      emit(`__out += '${piece}';`);
      continue;
    }
    advanceTo(source.indexOf(piece.val, source.indexOf('<%', offset) + 2));
    if (piece.t === 'e') emit(piece.val);
    else emit(`__out += ${piece.t === 'r' ? '__raw' : '__escape'}(${piece.val});`);
    advanceTo(source.indexOf('%>', offset + piece.val.length) + 2);
  }
  emit('})(); return __out;');
  return { body: body.join('\n'), lines };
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

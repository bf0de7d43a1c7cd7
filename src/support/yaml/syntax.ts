import {
  Composer,
  type CST,
  type Document,
  Lexer,
  LineCounter,
  type ParsedNode,
  Parser,
  visit,
  type YAMLError,
} from 'yaml';
import { type Position, ProblemsError, problemAt } from '../errors/problems.ts';
import { limitOf, MAX_DEPTH } from './limits.ts';

export type PositionAt = (offset: number) => Position;

/** Pasted from a web page. YAML takes such a line for text, and stumbles elsewhere or not at all. */
const KEY_BEFORE_ODD_SPACE = /^ *[\w.-]+:(?=[\u00a0\u2007\u202f])/gm;

/** Parses one document, and words its first syntax error for people. Later ones mostly follow from it. */
export function parseSyntax(
  source: string,
  file: string,
): { contents: ParsedNode | null; positionAt: PositionAt } {
  const lines = new LineCounter();
  const positionAt: PositionAt = (offset) => {
    const { line, col } = lines.linePos(offset);
    return { file, line, column: col };
  };
  // The library's own check for duplicate keys is quadratic; the converter makes a linear one.
  const composer = new Composer({ uniqueKeys: false, schema: 'core', resolveKnownTags: false });
  const [document, second] = composer.compose(
    tokensOf(source, lines, positionAt),
    true,
    source.length,
  );
  // The library drops an unknown tag with a warning, which would empty a password such as !abc.
  const error =
    document?.errors[0] ?? document?.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  for (const { 0: key, index } of source.matchAll(KEY_BEFORE_ODD_SPACE)) {
    if (error || startsPlainText(document, index + key.search(/\S/))) {
      refuse(
        positionAt(index + key.search(/\S/)),
        'a no-break space follows the colon. Type a plain one.',
      );
    }
  }
  if (error) {
    const at = positionAt(error.pos[0]);
    refuse(at, explain(error, source.split('\n')[(at.line ?? 1) - 1] ?? ''));
  }
  if (second)
    refuse(positionAt(second.range[0]), 'the file holds a second YAML document. Remove "---".');
  return { contents: document?.contents ?? null, positionAt };
}

function startsPlainText(document: Document.Parsed | undefined, offset: number): boolean {
  let isFound = false;
  visit(document ?? null, {
    Scalar(_key, { type, range }) {
      isFound ||= type === 'PLAIN' && range?.[0] === offset;
    },
  });
  return isFound;
}

/** Depth is checked here, because the composer recurses, and V8 can abort on a full stack. */
function* tokensOf(
  source: string,
  lines: LineCounter,
  positionAt: PositionAt,
): Generator<CST.Token> {
  const maxDepth = limitOf(MAX_DEPTH);
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(source)) {
    yield* parser.next(lexeme);
    const { stack } = parser;
    if (stack.length > maxDepth && stack.filter((token) => 'items' in token).length > maxDepth) {
      refuse(
        positionAt(parser.offset),
        `values are nested more than ${maxDepth} deep. Flatten them, or raise ${MAX_DEPTH.name}.`,
      );
    }
  }
  yield* parser.end();
}

function refuse(at: Position, message: string): never {
  throw new ProblemsError('E_INVALID_YAML', [problemAt(at, message)]);
}

function explain(error: YAMLError, line: string): string {
  if (error.code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) {
    return 'this line is indented with a tab. YAML allows only spaces there.';
  }
  if (error.code === 'TAG_RESOLVE_FAILED') {
    return 'YAML reads a value that starts with ! as a tag. If it is text, quote it.';
  }
  if (line.includes(':\u00a0')) return 'a no-break space follows the colon. Type a plain one.';
  if (line.startsWith('```')) return 'this line is a Markdown code fence. Remove it.';
  const parameter = /(?:^|\s)[^\s'"]*?(\{\w+\})/.exec(line.slice(0, 500))?.[1];
  if (parameter) return unquotedBraces(parameter);
  return `invalid YAML: ${error.message}.`;
}

export function unquotedBraces(parameter: string): string {
  return `YAML reads the unquoted ${parameter} as a map. Put the whole value in quotes.`;
}

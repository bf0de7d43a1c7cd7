import type { Position, Problems } from '../../support/errors/problems.ts';
import type { YamlScalar } from '../../support/yaml/node.ts';
import { untypedScalar } from '../own-value.ts';

export type Assignment =
  | { readonly at: Position; readonly key: string; readonly node: YamlScalar }
  | { readonly at: Position; readonly section: string };

// A comment after a value needs a blank before it, so that `pass#word` stays whole.
const DIALECTS = {
  env: {
    key: /^\s*(?:export\s+)?([\p{L}_][\p{L}\d_.-]*)\s*=/u,
    comment: /(?:^|\s)#/,
    shape: 'NAME=value',
  },
  ini: {
    key: /^\s*([\p{L}\d_.-]+(?:\[\])?)\s*=/u,
    comment: /(?:^|\s)[#;]/,
    shape: 'key = value, or [section]',
  },
};
const SECTION = /^\[([^[\]]+)\]$/;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/**
 * Reads the lines of a `.env` or INI file. The usual parsers skip a line that they cannot read,
 * and know no line numbers.
 */
export function* readAssignments(
  text: string,
  file: string,
  dialect: keyof typeof DIALECTS,
  problems: Problems,
): Generator<Assignment> {
  const { key: keyPattern, comment, shape } = DIALECTS[dialect];
  const uncommented = (part: string): string => (part.split(comment, 1)[0] ?? '').trim();
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    const at = { file, line: index + 1 };
    const [head = '', key] = keyPattern.exec(line) ?? [];
    if (key === undefined) {
      const section = dialect === 'ini' ? SECTION.exec(uncommented(line))?.[1] : undefined;
      if (section) yield { at, section: section.trim() };
      else if (uncommented(line)) problems.error(at, `this line is not of the form ${shape}.`);
      continue;
    }
    const rest = line.slice(head.length);
    if (!/^\s*["']/.test(rest)) {
      // Only a blank starts a comment here: `COLOUR=#fff` is a value.
      yield { at, key, node: untypedScalar(uncommented(`=${rest}`).slice(1).trim(), at) };
      continue;
    }
    const quoted = readQuoted(lines, index, rest.trimStart());
    if (!quoted) {
      problems.error(at, `the quote that opens the value of ${key} is never closed.`);
      return;
    }
    index = quoted.lastLine;
    if (uncommented(quoted.after)) {
      problems.error(at, `the value of ${key} goes on after its closing quote. Quote all of it.`);
      continue;
    }
    const value = quoted.double ? resolveEscapes(quoted.text, dialect) : quoted.text;
    yield { at, key, node: { kind: 'scalar', at, value, text: value } };
  }
}

function readQuoted(lines: readonly string[], firstLine: number, opening: string) {
  const double = opening.startsWith('"');
  const parts: string[] = [];
  for (let lastLine = firstLine; lastLine < lines.length; lastLine++) {
    const line = lastLine === firstLine ? opening.slice(1) : (lines[lastLine] ?? '');
    for (let column = 0; column < line.length; column++) {
      if (double && line[column] === '\\') column++;
      else if (line[column] === opening[0]) {
        const text = [...parts, line.slice(0, column)].join('\n');
        return { text, double, lastLine, after: line.slice(column + 1) };
      }
    }
    parts.push(line);
  }
  return undefined;
}

/** INI has no `\n`, so that `"C:\new"` stays a path. */
function resolveEscapes(text: string, dialect: keyof typeof DIALECTS): string {
  const escapes = dialect === 'env' ? /\\([nrt"\\])/g : /\\(["\\])/g;
  return text.replace(escapes, (_, letter: string) => ESCAPES[letter] ?? letter);
}

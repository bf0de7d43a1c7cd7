import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { codeOf, messageOf } from '../errors/neuron-error.ts';
import { ProblemsError } from '../errors/problems.ts';

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'the file does not exist.',
  EISDIR: 'this is a folder, where a file is expected.',
  EACCES: 'this process has no permission to read the file.',
};

/**
 * The one reader for files that people edit. It takes UTF-8 and UTF-16, with or without a
 * byte-order mark, and gives text with `\n` line ends.
 */
export function readTextFile(file: string, limit?: { bytes: number; name: string }): string {
  let bytes: Buffer | undefined;
  try {
    if (!limit || statSync(file).size <= limit.bytes) bytes = readFileSync(file);
  } catch (error) {
    const message = READ_FAILURES[codeOf(error) ?? ''] ?? messageOf(error);
    throw new ProblemsError('E_FILE_UNREADABLE', [{ file, message }]);
  }
  if (bytes) return decodeText(bytes, file);
  const message = `the file is larger than ${limit?.bytes} bytes. Split it, or raise ${limit?.name}.`;
  throw new ProblemsError('E_FILE_TOO_LARGE', [{ file, message }]);
}

export function decodeText(bytes: Buffer, file: string): string {
  const encoding = detectEncoding(bytes);
  // A legacy code page cannot be told from its siblings, so a guess could garble a password.
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    const line = bytes.toString('latin1').split('\n').findIndex(isNotUtf8) + 1;
    const message = 'this line is not UTF-8; it looks like Windows-1252. Save the file as UTF-8.';
    throw new ProblemsError('E_FILE_ENCODING', [{ file, line, message }]);
  }
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0') || (encoding !== 'utf-8' && bytes.length % 2 === 1)) {
    const message = 'this is neither UTF-8 nor UTF-16 text. Save the file as UTF-8.';
    throw new ProblemsError('E_FILE_ENCODING', [{ file, message }]);
  }
  return text.replace(/\r\n?/g, '\n');
}

function detectEncoding([first, second]: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

function isNotUtf8(latin1Line: string): boolean {
  return !isUtf8(Buffer.from(latin1Line, 'latin1'));
}

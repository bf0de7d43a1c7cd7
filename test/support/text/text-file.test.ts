import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readTextFile } from '../../../src/support/text/text-file.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

const TEXT = 'name: café\nsign: €😀\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

function read(content: string | Buffer) {
  return readTextFile(join(tempFolder({ 'mes réglages/a.txt': content }), 'mes réglages/a.txt'));
}

describe('readTextFile', () => {
  it.each([
    ['UTF-8', TEXT],
    ['UTF-8 with a mark', `\ufeff${TEXT}`],
    ['UTF-16 with a mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16 without one', utf16(TEXT)],
    ['big-endian UTF-16 with a mark', utf16(`\ufeff${TEXT}`).swap16()],
    ['big-endian UTF-16 without one', utf16(TEXT).swap16()],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['CR', TEXT.replaceAll('\n', '\r')],
  ])('reads %s', (_, content) => {
    expect(read(content)).toBe(TEXT);
  });

  it.each(['', 'a'])('reads the short file %j', (content) => {
    expect(read(content)).toBe(content);
  });

  it('refuses Windows-1252 by name, at its line', () => {
    expect(() => read(Buffer.from('a: 1\nb: café', 'latin1'))).toThrow(/a.txt:2 .*Windows-1252/);
  });

  it.each([
    ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0])],
    ['UTF-16 that is cut short', utf16('\ufeffab').subarray(0, -1)],
    ['UTF-16 that was added to UTF-8', Buffer.concat([Buffer.from('A=1\n'), utf16('B=2\n')])],
  ])('refuses %s', (_, content) => {
    expect(() => read(content)).toThrow(expect.objectContaining({ code: 'E_FILE_ENCODING' }));
  });

  it('says when there is no file, or a folder', () => {
    const folder = tempFolder();
    expect(() => readTextFile(join(folder, 'none'))).toThrow('the file does not exist');
    expect(() => readTextFile(folder)).toThrow('this is a folder');
  });
});

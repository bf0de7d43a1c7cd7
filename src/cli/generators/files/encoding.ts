import { readFileSync } from 'node:fs';

/** `text` with the encoding, byte-order mark and line ends that `file` has now. */
export function encodeLike(file: string, text: string): Buffer {
  const bytes = readFileSync(file);
  const [first, second] = bytes;
  const isBigEndian = first === 0xfe || first === 0;
  const isUtf16 = isBigEndian || first === 0xff || second === 0;
  const hasMark = /^(?:efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3));
  const hasCrlf = /\r\0?\n/.test(bytes.toString('latin1'));

  const whole = (hasMark ? '\ufeff' : '') + (hasCrlf ? text.replaceAll('\n', '\r\n') : text);
  const encoded = Buffer.from(whole, isUtf16 ? 'utf16le' : 'utf8');
  return isBigEndian ? encoded.swap16() : encoded;
}

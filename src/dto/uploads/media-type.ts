import { isUtf8 } from 'node:buffer';

/** How much of the start of a file `sniff` looks at. */
export const HEAD_SIZE = 4096;
export const SVG = 'image/svg+xml';
const BYTES = 'application/octet-stream';

/** Matched against the first bytes, written as hexadecimal. */
const SIGNATURES: readonly [string, RegExp][] = [
  ['image/jpeg', /^ffd8ff/],
  ['image/png', /^89504e470d0a1a0a/],
  ['image/gif', /^474946383[79]61/],
  ['image/webp', /^52494646.{8}57454250/],
  ['image/tiff', /^(?:49492a00|4d4d002a)/],
  ['image/avif', /^00.{6}6674797061766966/],
  ['image/heic', /^00.{6}66747970(?:68656963|68656978|6d696631)/],
  ['video/quicktime', /^00.{6}6674797071742020/],
  ['audio/mp4', /^00.{6}667479704d344120/],
  ['video/mp4', /^00.{6}66747970/],
  ['video/webm', /^1a45dfa3/],
  ['audio/wav', /^52494646.{8}57415645/],
  ['audio/mpeg', /^(?:4944330[234]|fff[b32])/],
  ['audio/ogg', /^4f67675300/],
  ['audio/flac', /^664c6143/],
  ['application/pdf', /^255044462d/],
  ['application/zip', /^504b(?:0304|0506)/],
  ['application/gzip', /^1f8b08/],
];

const OFFICE = 'application/vnd.openxmlformats-officedocument';

/** The container of Office's older formats. */
const COMPOUND_FILE = /^d0cf11e0a1b11ae1/;
const COMPOUND_TYPES = new Map([
  ['doc', 'application/msword'],
  ['xls', 'application/vnd.ms-excel'],
  ['ppt', 'application/vnd.ms-powerpoint'],
]);

/** Formats with no signature of their own. The name chooses only among what the content allows. */
const BY_EXTENSION = new Map([
  ['text/plain csv', 'text/csv'],
  ['text/plain json', 'application/json'],
  ['text/plain md', 'text/markdown'],
  ['application/zip docx', `${OFFICE}.wordprocessingml.document`],
  ['application/zip xlsx', `${OFFICE}.spreadsheetml.sheet`],
  ['application/zip pptx', `${OFFICE}.presentationml.presentation`],
]);

/** Every answer that `sniff` can give. */
export const KNOWN_TYPES: readonly string[] = [
  ...SIGNATURES.map(([type]) => type),
  ...COMPOUND_TYPES.values(),
  ...BY_EXTENSION.values(),
  ...['text/plain', 'text/html', 'application/xml', SVG, BYTES],
];

/** The media type of content that begins with `head`. */
export function sniff(head: Buffer, fileName = ''): string {
  const hex = head.toString('hex', 0, 16);
  const type = SIGNATURES.find(([, signature]) => signature.test(hex))?.[0] ?? sniffText(head);
  const extension = fileName.slice(fileName.lastIndexOf('.') + 1).toLowerCase();
  if (COMPOUND_FILE.test(hex)) return COMPOUND_TYPES.get(extension) ?? BYTES;
  return BY_EXTENSION.get(`${type} ${extension}`) ?? type;
}

/** The media type of a Blob, judged by its content as that of an upload is. */
export async function mediaTypeOf(content: Blob, fileName?: string): Promise<string> {
  return sniff(Buffer.from(await content.slice(0, HEAD_SIZE).arrayBuffer()), fileName);
}

/** SVG can carry scripts, so no wildcard lets it in. */
export function matchesType(type: string, allowed: readonly string[]): boolean {
  if (allowed.includes(type)) return true;
  if (allowed.includes(BYTES) && [...COMPOUND_TYPES.values()].includes(type)) return true;
  return type !== SVG && allowed.includes(`${type.split('/')[0]}/*`);
}

function sniffText(head: Buffer): string {
  const byteOrderMark = head.toString('hex', 0, 2);
  if (byteOrderMark === 'fffe' || byteOrderMark === 'feff') return 'text/plain';
  if (head.some(isBinaryByte)) return BYTES;
  const text = head.toString(isUtf8(head.subarray(0, 3)) ? 'utf8' : 'latin1').trimStart();
  if (!text.startsWith('<')) return 'text/plain';
  const root = /<([a-z][\w:-]*)/i.exec(text)?.[1]?.toLowerCase();
  if (root === 'svg') return SVG;
  if (text.startsWith('<?xml')) return 'application/xml';
  return /<(?:!doctype html|html|head|body|script)\b/i.test(text) ? 'text/html' : 'text/plain';
}

function isBinaryByte(byte: number): boolean {
  return byte < 9 || (byte > 13 && byte < 26);
}

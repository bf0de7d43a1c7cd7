import { isUtf8 } from 'node:buffer';
import { malformed, unsupported } from './refusals.ts';

export type Decode = (bytes: Buffer) => string;

export const decodeUtf8: Decode = (bytes) => {
  if (isUtf8(bytes)) return bytes.toString();
  throw malformed(
    'encoding',
    'The input is not valid UTF-8. Send UTF-8, or name the charset in Content-Type.',
    { charset: 'UTF-8' },
  );
};

/** The decoder for the charset that a Content-Type declares. It refuses what it would garble. */
export function decoderFor(contentType: string): Decode {
  const charset = charsetOf(contentType);
  if (charset === undefined) return decodeUtf8;
  const create = () => new TextDecoder(charset, { fatal: true, ignoreBOM: true });
  try {
    create();
  } catch {
    throw unsupported('charset', `The charset "${charset}" is not supported. Send UTF-8.`, {
      charset,
    });
  }
  return (bytes) => {
    try {
      const decoder =
        charset === 'utf-16' && bytes[0] === 0xfe
          ? new TextDecoder('utf-16be', { fatal: true })
          : create();
      // In one call, some Node versions read Windows-1252 as Latin-1 and lose the euro sign.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      throw malformed('encoding', `The input is not valid ${charset}.`, { charset });
    }
  };
}

/** Undefined for UTF-8, declared or not. */
function charsetOf(contentType: string): string | undefined {
  if (!contentType.includes(';')) return undefined;
  const charset = /;\s?charset="?([^\s;"]{1,40})/i
    .exec(contentType.replace(/\s+/g, ' '))?.[1]
    ?.toLowerCase();
  return charset === 'utf-8' || charset === 'utf8' ? undefined : charset;
}

/** A whole text. Where no other charset is declared, a byte-order mark may say that it is UTF-16. */
export function decodeDocument(bytes: Buffer, contentType: string): string {
  const [first = 0, second = 0] = bytes;
  const isUtf16 = first + second === 0xff + 0xfe && charsetOf(contentType) === undefined;
  const text = decoderFor(isUtf16 ? ';charset=utf-16' : contentType)(bytes);
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

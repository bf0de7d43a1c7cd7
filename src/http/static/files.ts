import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { SendResult } from '@fastify/send';
import { HttpError } from '../../support/errors/http-error.ts';
import { codeOf } from '../../support/errors/neuron-error.ts';
import { tagsIn } from '../entity-tags.ts';
import type { Exchange } from '../exchange.ts';
import { percentEncode } from '../percent-encode.ts';
import { HttpResponse } from '../response.ts';
import { adoptStream } from '../streams.ts';

/** Marks, in its `config`, a Fastify route that serves static files. */
export const OF_FILES = Symbol('static files');

interface FileOptions {
  readonly maxAge?: number;
  /** Any other than 200 is sent whole, whatever the request asks. */
  readonly status?: number;
}

/**
 * Answers with a file, honouring conditional and range requests. Gives nothing when the name is
 * unknown, is a dotfile or a folder, or points outside `root`.
 */
export async function openFile(
  exchange: Exchange,
  root: string,
  name: string,
  { maxAge = 0, status = 200 }: FileOptions = {},
): Promise<HttpResponse | undefined> {
  const { default: send } = await import('@fastify/send');
  const { method } = exchange.raw;
  const path = name.replace(/[^\w./-]+/g, percentEncode);
  const options = { root, index: false, dotfiles: 'ignore', maxAge: maxAge * 1000 } as const;
  const open = async (headers: IncomingHttpHeaders): Promise<SendResult> => {
    const result = await send({ method, headers } as IncomingMessage, path, options);
    adoptStream(exchange, result.stream);
    // Only a strong tag lets a download resume. Like nginx's, it holds the size and the time.
    if (result.headers.ETag) result.headers.ETag = result.headers.ETag.replace('W/', '');
    return result;
  };
  const asked = status === 200 ? conditionsOf(exchange) : {};
  const { type, statusCode, headers, stream, metadata } = await openRange(open, asked);
  if (type !== 'file') {
    if (statusCode === 412) throw new HttpError(412);
    if (statusCode === 416)
      throw new HttpError(416, undefined, {
        headers: { 'content-range': headers['Content-Range'] ?? '' },
      });
    const failure = 'error' in metadata ? metadata.error : undefined;
    if (statusCode >= 500 && codeOf(failure) !== 'ELOOP') throw failure;
    return undefined;
  }
  const response = new HttpResponse(status === 200 ? statusCode : status, stream);
  for (const [header, value] of Object.entries(headers)) response.header(header, value);
  return response;
}

/** The media type that the extension of a name stands for. */
export async function typeOfName(name: string): Promise<string | undefined> {
  const { mime, isUtf8MimeType } = (await import('@fastify/send')).default;
  const type = mime.getType(name) ?? undefined;
  return type && isUtf8MimeType(type) ? `${type}; charset=utf-8` : type;
}

/** The headers that count by RFC 9110, sections 13.2 and 14.2. The library would heed them all. */
function conditionsOf({ raw: { method, headers } }: Exchange): IncomingHttpHeaders {
  if (method !== 'GET' && method !== 'HEAD') return {};
  const known = headers['if-none-match'];
  const conditions = {
    // A weak tag matches nothing here.
    'if-match': headers['if-match']?.replace(/W\/"[^"]*"/g, '""'),
    'if-unmodified-since': headers['if-match'] ? undefined : headers['if-unmodified-since'],
    'if-none-match': known === '*' ? known : known && tagsIn(known).join(),
    'if-modified-since': headers['if-modified-since'],
    'if-range': headers['if-range'],
    range: method === 'GET' ? headers.range : undefined,
  };
  return Object.fromEntries(Object.entries(conditions).filter(([, value]) => value !== undefined));
}

/** For `If-Range`, the library would take a weak tag, or any date after that of the file. */
async function openRange(
  open: (headers: IncomingHttpHeaders) => Promise<SendResult>,
  { range, 'if-range': validator, ...conditions }: IncomingHttpHeaders,
): Promise<SendResult> {
  if (range === undefined) return open(conditions);
  if (validator !== undefined) {
    const whole = await open(conditions);
    const { ETag, 'Last-Modified': modified } = whole.headers;
    if (validator !== ETag && validator !== modified) return whole;
  }
  const part = await open({ ...conditions, range });
  // The last n bytes of a shorter file are all of it.
  return part.statusCode === 416 && /^bytes=-0*[1-9]\d*$/.test(range) ? open(conditions) : part;
}

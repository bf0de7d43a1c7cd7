import type { IncomingMessage } from 'node:http';
import type { RequestsSettings } from '../../config/sections/requests.ts';
import { InputParsed } from '../../events/framework-events.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import type { Exchange } from '../exchange.ts';
import type { Stage } from '../stage.ts';
import { type Body, NO_BODY } from './body.ts';
import { decoderFor, withoutBom } from './charset.ts';
import { decodeJson } from './json.ts';
import { cutShort, limitExceeded, unsupported } from './refusals.ts';
import { decodeUrlEncoded } from './url-encoded.ts';

const URL_ENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

export const bodyStage: Stage = (next) => (exchange) => {
  const body = readBody(exchange);
  const proceed = () => {
    const { events } = exchange.runtime.app;
    if (events.wants(InputParsed)) {
      void events.emit(
        new InputParsed(
          exchange.summary(),
          exchange.endpoint?.controller,
          exchange.query,
          exchange.body?.value,
        ),
      );
    }
    return next(exchange);
  };
  return body instanceof Promise ? body.then(proceed) : proceed();
};

/** Reads and decodes the body, once. */
export function readBody(exchange: Exchange): MaybePromise<Body> {
  if (exchange.body) return exchange.body;
  if (!hasBody(exchange.raw.raw)) return keep(exchange, NO_BODY);
  exchange.bodyInTransit ??= receive(exchange);
  return exchange.bodyInTransit;
}

export function isForm({ raw }: Exchange): boolean {
  const type = mediaTypeOf(raw.headers['content-type']);
  return type === URL_ENCODED || type === MULTIPART;
}

export function mediaTypeOf(contentType = ''): string {
  const end = contentType.indexOf(';');
  return (end < 0 ? contentType : contentType.slice(0, end)).trim().toLowerCase();
}

function hasBody(message: IncomingMessage): boolean {
  if (message.method === 'GET' || message.method === 'HEAD') return false;
  const {
    'content-length': length,
    'transfer-encoding': chunked,
    'content-type': type,
  } = message.headers;
  return length === undefined ? chunked !== undefined || type !== undefined : length !== '0';
}

function keep(exchange: Exchange, body: Body): Body {
  exchange.body = body;
  exchange.raw.body = body.value;
  return body;
}

function receive(exchange: Exchange): Promise<Body> {
  const limits = exchange.runtime.requests;
  const message = exchange.raw.raw;
  const { 'content-type': contentType = '', 'content-encoding': encoding } = message.headers;
  if (encoding !== undefined && encoding.toLowerCase() !== 'identity') {
    throw unsupported('A compressed body is not supported. Send it without Content-Encoding.');
  }
  const type = mediaTypeOf(contentType);
  if (type === MULTIPART) {
    return import('./multipart.ts').then(async ({ readMultipart }) =>
      keep(exchange, await readMultipart(exchange)),
    );
  }
  return collect(message, limits, (bytes) =>
    keep(exchange, decode(bytes, type, contentType, limits)),
  );
}

function collect(
  message: IncomingMessage,
  limits: RequestsSettings,
  finish: (bytes: Buffer) => Body,
): Promise<Body> {
  return new Promise((resolve, reject) => {
    if (Number(message.headers['content-length']) > limits.max_body_size)
      throw limitExceeded('max_body_size', limits);
    if (message.destroyed) throw cutShort();
    const chunks: Buffer[] = [];
    let size = 0;
    message.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limits.max_body_size) chunks.push(chunk);
      // The rest is read and dropped: a client that is still sending would not see the refusal.
      else if (size - chunk.length <= limits.max_body_size)
        reject(limitExceeded('max_body_size', limits));
    });
    message.on('error', () => reject(cutShort()));
    message.on('end', () => {
      if (size > limits.max_body_size) return;
      try {
        resolve(finish(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)));
      } catch (error) {
        reject(error);
      }
    });
  });
}

function decode(bytes: Buffer, type: string, contentType: string, limits: RequestsSettings): Body {
  if (bytes.length === 0) return NO_BODY;
  if (type === URL_ENCODED) {
    return { kind: 'form', value: decodeUrlEncoded(bytes, limits, decoderFor(contentType)), bytes };
  }
  const isJson = type === 'application/json' || type.endsWith('+json');
  const isText = isJson || type.startsWith('text/') || /[/+]xml$/.test(type);
  if (!isText) return { kind: 'other', value: bytes, bytes };
  const text = withoutBom(decoderFor(contentType)(bytes));
  if (!isJson) return { kind: 'other', value: text, bytes };
  return text.trim() === ''
    ? { ...NO_BODY, bytes }
    : { kind: 'json', value: decodeJson(text, limits), bytes };
}

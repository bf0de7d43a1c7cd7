import type { IncomingMessage } from 'node:http';
import type { FastifyRequest } from 'fastify';
import type { RequestsSettings } from '../../config/sections/requests.ts';
import { InputParsed } from '../../events/framework-events.ts';
import { andThen, type MaybePromise } from '../../support/maybe-promise.ts';
import type { Exchange } from '../exchange.ts';
import type { Handler, Stage } from '../stage.ts';
import { type Body, NO_BODY } from './body.ts';
import { decodeDocument, decoderFor } from './charset.ts';
import { decodeJson } from './json.ts';
import { dropRest, isHandedOn, payloadOf } from './payload.ts';
import { cutShort, limitExceeded, unsupported } from './refusals.ts';
import { decodeUrlEncoded } from './url-encoded.ts';

const URL_ENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

export const bodyStage: Stage = (next) => {
  const proceed = (exchange: Exchange): ReturnType<Handler> => {
    const { events } = exchange.runtime.app;
    if (events.wants(InputParsed)) {
      const { endpoint, query, body } = exchange;
      void events.emit(
        new InputParsed(exchange.summary(), endpoint?.controller, query, body?.value),
      );
    }
    return next(exchange);
  };
  return (exchange) => {
    const body = readBody(exchange);
    return body instanceof Promise ? body.then(() => proceed(exchange)) : proceed(exchange);
  };
};

/** Reads and decodes the body, once. */
export function readBody(exchange: Exchange): MaybePromise<Body> {
  if (exchange.body) return exchange.body;
  if (!hasBody(exchange.raw.raw)) return keep(exchange, NO_BODY);
  const body = exchange.state.bodyInTransit ?? receive(exchange);
  if (body instanceof Promise) exchange.state.bodyInTransit = body;
  return body;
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

function receive(exchange: Exchange): MaybePromise<Body> {
  const limits = exchange.runtime.requests;
  const message = exchange.raw.raw;
  const { 'content-type': contentType = '', 'content-encoding': encoding } = message.headers;
  const isEncoded = encoding !== undefined && encoding.toLowerCase() !== 'identity';
  if (isEncoded && payloadOf(exchange.raw) === message) {
    throw unsupported(
      'compressed',
      'A compressed body is not supported. Send it without Content-Encoding.',
    );
  }
  const type = mediaTypeOf(contentType);
  if (type === MULTIPART) {
    return import('./multipart.ts').then(async ({ readMultipart }) =>
      keep(exchange, await readMultipart(exchange)),
    );
  }
  return andThen(collect(exchange.raw, limits), (bytes) =>
    keep(exchange, decode(bytes, type, contentType, limits)),
  );
}

function collect(request: FastifyRequest, limits: RequestsSettings): MaybePromise<Buffer> {
  const payload = payloadOf(request);
  const announced = Number(request.raw.headers['content-length']);
  if (announced > limits.max_body_size) throw limitExceeded('max_body_size', limits);
  if (payload.destroyed) throw cutShort();
  // A body that has arrived whole can be taken without a stream's events, unless a hook awaits them.
  if (payload.readableLength === announced && !isHandedOn(request)) return payload.read();
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    payload.on('data', (chunk: Buffer | string) => {
      size += Buffer.byteLength(chunk);
      chunks.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
      if (size <= limits.max_body_size) return;
      chunks.length = 0;
      dropRest(request);
      reject(limitExceeded('max_body_size', limits));
    });
    payload.on('error', () => reject(cutShort()));
    payload.on('end', () => resolve(Buffer.concat(chunks.splice(0)))).resume();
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
  const text = decodeDocument(bytes, contentType);
  if (!isJson) return { kind: 'other', value: text, bytes };
  return text.trim() === ''
    ? { ...NO_BODY, bytes }
    : { kind: 'json', value: decodeJson(text, limits), bytes };
}

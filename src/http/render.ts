import { resolve } from 'node:path';
import { parse as parseDisposition } from 'content-disposition';
import { BeforeRender } from '../events/framework-events.ts';
import { NotFound } from '../support/errors/http-error.ts';
import { andThen, type MaybePromise } from '../support/maybe-promise.ts';
import { SafeHtml } from '../support/text/html.ts';
import { XmlElement } from '../views/formats/xml-element.ts';
import type { View } from '../views/view.ts';
import { AutomaticRedirect, FileResponse, ViewResponse } from './deferred-responses.ts';
import type { Exchange } from './exchange.ts';
import { addVary, HttpResponse, PRIVATE, type ResponseHeaders } from './response.ts';
import { openFile, typeOfName } from './static/files.ts';
import { adoptStream, isStream } from './streams.ts';

const HTML = 'text/html; charset=utf-8';
const TEXT = 'text/plain; charset=utf-8';
const BYTES = 'application/octet-stream';

/**
 * Turns what an action or filter returned into a response whose body is text, bytes, a stream or
 * nothing. The result is always a new object, so a response kept in a constant stays as it is.
 */
export function render(exchange: Exchange, result: unknown): MaybePromise<HttpResponse> {
  if (!(result instanceof HttpResponse)) {
    if (result instanceof Error) throw result;
    return renderBody(exchange, result === undefined ? 204 : 200, result, undefined);
  }
  const { status, headers } = result;
  if (result instanceof ViewResponse) return renderView(exchange, status, result.view, headers);
  if (result instanceof FileResponse) return renderFile(exchange, result);
  const afterWrite = result instanceof AutomaticRedirect && status === 302 && !isRead(exchange);
  return renderBody(exchange, afterWrite ? 303 : status, result.body, headers);
}

function isRead({ raw }: Exchange): boolean {
  return raw.method === 'GET' || raw.method === 'HEAD';
}

function renderBody(
  exchange: Exchange,
  status: number,
  body: unknown,
  headers: ResponseHeaders | undefined,
): MaybePromise<HttpResponse> {
  if (body === undefined) return finish(exchange, status, body, undefined, headers);
  if (typeof body === 'string') return finish(exchange, status, body, TEXT, headers);
  if (body instanceof Uint8Array) return finish(exchange, status, body, BYTES, headers);
  if (isStream(body)) {
    // A filter may yet want a web stream as it was given.
    if ('pipe' in body) adoptStream(exchange, body);
    return finish(exchange, status, body, BYTES, headers);
  }
  if (body instanceof SafeHtml) return finish(exchange, status, body.valueOf(), HTML, headers);
  const format = body instanceof XmlElement ? 'xml' : 'json';
  const { viewFolder = '', controller } = exchange.endpoint ?? {};
  return renderView(
    exchange,
    status,
    { format, data: body, folder: viewFolder, controller },
    headers,
  );
}

function renderView(
  exchange: Exchange,
  status: number,
  described: View,
  headers: ResponseHeaders | undefined,
): MaybePromise<HttpResponse> {
  const { app } = exchange.runtime;
  const shape = described.format === 'json' ? exchange.endpoint?.shapes?.get(status) : undefined;
  const view = shape ? { ...described, data: shape(described.data) } : described;
  if (app.events.wants(BeforeRender)) {
    void app.events.emit(new BeforeRender(exchange.summary(), view.controller, view));
  }
  return renderWithOffers(exchange, status, view, headers);
}

function renderWithOffers(
  exchange: Exchange,
  status: number,
  view: View,
  headers: ResponseHeaders | undefined,
): MaybePromise<HttpResponse> {
  return andThen(exchange.runtime.views.render(view, exchange), ({ body, contentType }) => {
    const { offers } = exchange.state;
    if (!offers || offers.isComplete) return finish(exchange, status, body, contentType, headers);
    return offers
      .complete(exchange.request)
      .then(() => renderWithOffers(exchange, status, view, headers));
  });
}

async function renderFile(
  exchange: Exchange,
  { folder, name, status, headers }: FileResponse,
): Promise<HttpResponse> {
  const root = resolve(exchange.runtime.app.basePath, folder);
  const file = await openFile(exchange, root, name, { status });
  if (!file) throw new NotFound();
  if (isForOneVisitor(exchange)) file.headers['cache-control'] = PRIVATE;
  if (
    file.status !== 304 &&
    (file.headers['content-type'] ?? BYTES) === BYTES &&
    headers['content-disposition']
  ) {
    const { filename = '' } = parseDisposition(String(headers['content-disposition'])).parameters;
    file.headers['content-type'] = (await typeOfName(filename)) ?? BYTES;
  }
  return finish(exchange, file.status, file.body, undefined, { ...file.headers, ...headers });
}

/** `public` would let a shared cache keep even the answer to a request with credentials. */
function isForOneVisitor({ state, raw }: Exchange): boolean {
  return (
    state.isFiltered ||
    state.session !== undefined ||
    raw.headers.authorization !== undefined ||
    state.reads.personalSince(0) !== undefined
  );
}

function finish(
  exchange: Exchange,
  status: number,
  body: unknown,
  contentType: string | undefined,
  headers: ResponseHeaders | undefined,
): HttpResponse {
  const response = new HttpResponse(status, body);
  if (contentType) response.headers['content-type'] = contentType;
  if (headers) Object.assign(response.headers, headers);
  const location = headers?.location;
  if (typeof location === 'string') {
    response.headers.location = exchange.runtime.routes.subPath.complete(location);
  }
  if (exchange.offered) addVary(response.headers, 'Accept');
  return response;
}

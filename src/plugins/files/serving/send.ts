import { Readable } from 'node:stream';
import { HttpError, HttpResponse, type Request } from 'neuron-mvc';
import { noSuchFile, type Stat, type Store } from '../stores/store.ts';
import { headersOf, type Presentation } from './presentation.ts';

type Asking = Pick<Request, 'method' | 'headers'>;

/** Answers conditional and range requests as RFC 9110 does, in sections 13 and 14. */
export async function sendStored(
  request: Asking,
  store: Store,
  path: string,
  presentation: Presentation,
): Promise<HttpResponse> {
  const file = await store.stat(path);
  if (!file) throw noSuchFile();
  const { size, etag } = file;
  const response = new HttpResponse(304)
    .header('etag', etag)
    .header('cache-control', 'private, no-cache');
  if (isKnown(request, etag)) return response;

  const range = rangeOf(request, file);
  const { start, end } = range ?? { start: 0, end: size - 1 };
  response.status = range ? 206 : 200;
  const isHead = request.method === 'HEAD';
  response.body = isHead ? Readable.from([]) : await store.read(path, { etag, range });
  Object.assign(response.headers, headersOf(presentation));
  if (range) response.header('content-range', `bytes ${start}-${end}/${size}`);
  return response.header('accept-ranges', 'bytes').header('content-length', end - start + 1);
}

function isKnown({ method, headers }: Asking, etag: string): boolean {
  const known = headers['if-none-match'];
  if (!known || (method !== 'GET' && method !== 'HEAD')) return false;
  return known === '*' || known.includes(etag);
}

/** Several ranges, or a malformed one, get the whole file. */
function rangeOf({ method, headers }: Asking, { size, etag }: Stat) {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(headers.range ?? '') ?? [];
  const isSameFile = (headers['if-range'] ?? etag) === etag;
  if (method !== 'GET' || !(first || last) || !isSameFile || size === 0) return undefined;
  if (first && last && Number(last) < Number(first)) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last), size - 1) : size - 1;
  if (start < size) return { start, end };
  throw new HttpError(416, undefined, { headers: { 'content-range': `bytes */${size}` } });
}

import { HttpError } from '../../support/errors/http-error.ts';
import { codeOf } from '../../support/errors/neuron-error.ts';
import type { Exchange } from '../exchange.ts';
import { percentEncode } from '../percent-encode.ts';
import { HttpResponse } from '../response.ts';

/**
 * Answers with a file, honouring conditional and range requests. Gives nothing when the name is
 * unknown, is a dotfile or a folder, or points outside `root`.
 */
export async function openFile(
  exchange: Exchange,
  root: string,
  name: string,
  maxAge = 0,
): Promise<HttpResponse | undefined> {
  const { default: send } = await import('@fastify/send');
  const path = name.replace(/[^\w./-]+/g, percentEncode);
  const options = { root, index: false, dotfiles: 'ignore', maxAge: maxAge * 1000 } as const;
  const { type, statusCode, headers, stream, metadata } = await send(
    exchange.raw.raw,
    path,
    options,
  );
  if (type !== 'file') {
    stream.destroy();
    if (statusCode === 412) throw new HttpError(412);
    if (statusCode === 416)
      throw new HttpError(416, undefined, {
        headers: { 'content-range': headers['Content-Range'] ?? '' },
      });
    const failure = 'error' in metadata ? metadata.error : undefined;
    if (statusCode >= 500 && codeOf(failure) !== 'ELOOP') throw failure;
    return undefined;
  }
  const hasBody = statusCode !== 304 && exchange.raw.method !== 'HEAD';
  if (!hasBody) stream.destroy();
  const response = new HttpResponse(statusCode, hasBody ? stream : undefined);
  for (const [header, value] of Object.entries(headers)) response.header(header, value);
  return response;
}

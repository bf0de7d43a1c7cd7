import { AsyncResource } from 'node:async_hooks';
import { finished, Readable, Transform } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { Deferred } from '../support/deferred.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { Exchange } from './exchange.ts';
import type { HttpResponse } from './response.ts';

const EVENT_STREAM = /^text\/event-stream\b/i;

/** By its methods: libraries have their own `Readable`, and naming a web stream would load those. */
export function isStream(body: unknown): body is Readable | ReadableStream {
  if (typeof body !== 'object' || body === null) return false;
  const { pipe, getReader } = body as Record<string, unknown>;
  return typeof pipe === 'function' || typeof getReader === 'function';
}

/** Makes a stream the request's own: sent or not, it is closed, and its error ends no process. */
export function adoptStream({ state }: Exchange, body: Readable | ReadableStream): Readable {
  const stream =
    'pipe' in body ? body : Readable.fromWeb(body, { objectMode: true, highWaterMark: 1 });
  // The stream keeps its error, for `openStream` to find.
  stream.on('error', () => {});
  state.afterSend(() => void stream.destroy());
  return stream;
}

/**
 * What to send for a body that is a stream. This waits for the first bytes, so that a stream which
 * fails at once, as that of a missing file does, is an error like any other.
 */
export async function openStream(
  exchange: Exchange,
  { status, headers, body }: HttpResponse,
): Promise<Readable | undefined> {
  const { raw, reply, runtime } = exchange;
  const source = adoptStream(exchange, body as Readable | ReadableStream);
  if (raw.method === 'HEAD' || status < 200 || status === 204 || status === 304) return undefined;

  const begun = new Deferred<Error | undefined>();
  const bytes = onlyBytes(() => begun.resolve(undefined));
  // The socket may ask for more in the context of an earlier request, and so of another tenant.
  bytes._read = AsyncResource.bind(bytes._read);
  bytes.on('error', begun.resolve).on('close', () => begun.resolve(undefined));
  finished(reply.raw, () => bytes.destroy());
  const end = (): void => {
    source.unpipe(bytes);
    bytes.end();
  };
  const isEndless = EVENT_STREAM.test(String(headers['content-type']));
  finished(source, { writable: false }, (error) => {
    if (!error || bytes.writableEnded) return;
    if (isEndless && error.name === 'AbortError' && runtime.app.stopping.aborted) end();
    else bytes.destroy(error);
  });
  source.pipe(bytes);
  runtime.drain.watch(reply.raw, isEndless ? end : undefined);

  if (isEndless) {
    // nginx would hold events back until its buffer is full.
    headers['x-accel-buffering'] ??= 'no';
    // Fastify pipes once it has set the headers, which Node would keep until the first event.
    reply.raw.once('pipe', () => reply.raw.flushHeaders());
  } else {
    const error = await begun.promise;
    if (error) throw error;
  }
  return reply.raw.destroyed ? undefined : bytes;
}

/** Given anything else, Node's response throws where nothing can catch it. */
function onlyBytes(onProgress: () => void): Transform {
  return new Transform({
    writableObjectMode: true,
    writableHighWaterMark: 1,
    transform(chunk: unknown, _encoding, done) {
      if (typeof chunk !== 'string' && !(chunk instanceof Uint8Array)) {
        const message = `A response's stream gave a value of type ${typeof chunk}. Give it text or bytes, as JSON.stringify() does.`;
        return done(new NeuronError('E_INVALID_RESPONSE', message));
      }
      onProgress();
      done(null, chunk);
    },
    flush(done) {
      onProgress();
      done();
    },
  });
}

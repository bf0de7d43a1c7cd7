import { Readable } from 'node:stream';
import { NeuronError, UploadedFile } from 'neuron-mvc';
import type { Store } from './stores/store.ts';

/** The content of a file. Text is stored as UTF-8, and both kinds of stream are async iterables. */
export type FileData =
  string | Uint8Array | Blob | UploadedFile | AsyncIterable<Uint8Array | string>;

/** A stream is closed at the end, whether or not it was stored. */
export async function writeData(store: Store, pathOf: () => string, data: FileData): Promise<void> {
  const source = sourceOf(data);
  // It may fail before the store begins to read. It then keeps the error for its reader.
  if (source instanceof Readable) source.on('error', () => {});
  try {
    await store.write(pathOf(), bytesOf(source));
  } finally {
    if (source instanceof Readable) source.destroy();
  }
}

type Source = AsyncIterable<unknown> | Iterable<unknown>;

function sourceOf(data: FileData): Source {
  if (typeof data === 'string' || data instanceof Uint8Array) return [data];
  if (data instanceof UploadedFile || data instanceof Blob) return data.stream();
  return Symbol.asyncIterator in Object(data) ? data : refuse(data);
}

async function* bytesOf(source: Source): AsyncGenerator<Uint8Array> {
  for await (const chunk of source) {
    if (typeof chunk === 'string') yield Buffer.from(chunk);
    else yield chunk instanceof Uint8Array ? chunk : refuse(chunk);
  }
}

function refuse(given: unknown): never {
  const message = `A file takes text, bytes, a Blob, an upload or a stream of bytes, and not a value of type ${given === null ? 'null' : typeof given}.`;
  throw new NeuronError('E_INVALID_ARGUMENT', message);
}

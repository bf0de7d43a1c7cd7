import type { Readable } from 'node:stream';
import { NeuronError, NotFound } from 'neuron-mvc';
import type { Presentation } from '../serving/presentation.ts';

export interface Stat {
  readonly size: number;
  readonly etag: string;
}

export interface ReadOptions {
  /** Fails if the file has been replaced, so that its bytes never go out under older headers. */
  readonly etag?: string;
  /** Both ends are included. */
  readonly range?: { readonly start: number; readonly end: number };
}

export interface Listed {
  readonly path: string;
  readonly modifiedAt: number;
}

/** Bytes under paths, which have been checked. */
export interface Store {
  /** All or nothing. */
  write(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void>;
  read(path: string, options?: ReadOptions): Promise<Readable>;
  stat(path: string): Promise<Stat | undefined>;
  remove(path: string): Promise<void>;
  /** The files in one of the plugin's own folders, whose names need no escapes. */
  list(folder: string): AsyncIterable<Listed>;
}

export interface Links {
  linkTo(path: string, presentation: Presentation, seconds: number): Promise<string>;
}

export async function* olderThan(
  store: Store,
  folder: string,
  seconds: number,
): AsyncGenerator<string> {
  const limit = Date.now() - seconds * 1000;
  for await (const { path, modifiedAt } of store.list(folder)) if (modifiedAt <= limit) yield path;
}

/** Without the key, because a visitor reads this. */
export function noSuchFile(): NotFound {
  return new NotFound('There is no such file.', { code: 'E_FILE_NOT_FOUND' });
}

export function storeFailure(message: string, cause?: unknown): NeuronError {
  return new NeuronError('E_FILE_STORE', message, { cause });
}

import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { html } from 'neuron-mvc';
import type { Presentation } from '../serving/presentation.ts';
import { type S3Client, textsOf } from './s3-client.ts';
import {
  type Links,
  type Listed,
  noSuchFile,
  type ReadOptions,
  type Stat,
  type Store,
  storeFailure,
} from './store.ts';

const PART_SIZE = 8 * 1024 * 1024;
const MAX_PARTS = 10_000;
/** So that an object never runs as a page, even in a bucket that somebody made public. */
const AS_BYTES = { 'content-type': 'application/octet-stream' };

export class S3Store implements Store, Links {
  readonly #client: S3Client;
  readonly #prefix: string;

  constructor(client: S3Client, prefix: string | undefined) {
    this.#client = client;
    this.#prefix = prefix ? `${prefix}/` : '';
  }

  async write(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    const key = this.#prefix + path;
    let uploadId: string | undefined;
    const etags: string[] = [];
    try {
      for await (const { body, isLast } of partsOf(chunks)) {
        if (isLast && !uploadId)
          return void (await this.#ask('PUT', key, { body, headers: AS_BYTES }));
        uploadId ??= await this.#begin(key);
        if (etags.length === MAX_PARTS)
          throw storeFailure(`${path} is larger than ${MAX_PARTS} parts of 8 MB.`);
        const query = { partNumber: String(etags.length + 1), uploadId };
        etags.push((await this.#ask('PUT', key, { query, body })).headers.get('etag') ?? '');
      }
      await this.#complete(key, uploadId as string, etags);
    } catch (error) {
      // The first failure is the one to report.
      if (uploadId) await this.#ask('DELETE', key, { query: { uploadId } }).catch(() => {});
      throw error;
    }
  }

  async read(path: string, { etag, range }: ReadOptions = {}): Promise<Readable> {
    const headers = {
      ...(etag && { 'if-match': etag }),
      ...(range && { range: `bytes=${range.start}-${range.end}` }),
    };
    const response = await this.#client.call('GET', this.#prefix + path, { headers });
    if (!response) throw noSuchFile();
    return Readable.fromWeb(response.body as ReadableStream);
  }

  async stat(path: string): Promise<Stat | undefined> {
    const { headers } = (await this.#client.call('HEAD', this.#prefix + path)) ?? {};
    if (!headers) return undefined;
    return { size: Number(headers.get('content-length')), etag: headers.get('etag') ?? '' };
  }

  async remove(path: string): Promise<void> {
    await (await this.#client.call('DELETE', this.#prefix + path))?.body?.cancel();
  }

  async *list(folder: string): AsyncGenerator<Listed> {
    const listing = { 'list-type': '2', prefix: `${this.#prefix}${folder}/` };
    let next: string | undefined;
    do {
      const query = next ? { ...listing, 'continuation-token': next } : listing;
      const { xml } = await this.#ask('GET', '', { query });
      for (const entry of xml.split('<Contents>').slice(1)) {
        const [[key = ''], [modified = '']] = [
          textsOf(entry, 'Key'),
          textsOf(entry, 'LastModified'),
        ];
        yield { path: key.slice(this.#prefix.length), modifiedAt: Date.parse(modified) };
      }
      [next] = textsOf(xml, 'NextContinuationToken');
    } while (next);
  }

  linkTo(path: string, { type, disposition }: Presentation, seconds: number): Promise<string> {
    return this.#client.presign(this.#prefix + path, {
      'X-Amz-Expires': String(seconds),
      'response-content-type': type,
      'response-content-disposition': disposition,
    });
  }

  async #begin(key: string): Promise<string> {
    const { xml } = await this.#ask('POST', key, { query: { uploads: '' }, headers: AS_BYTES });
    const [uploadId] = textsOf(xml, 'UploadId');
    if (uploadId) return uploadId;
    throw storeFailure(`S3 began no upload for /${key}. Does files.url name a bucket?`);
  }

  async #complete(key: string, uploadId: string, etags: readonly string[]): Promise<void> {
    const parts = etags.map(
      (etag, index) => html`<Part><PartNumber>${index + 1}</PartNumber><ETag>${etag}</ETag></Part>`,
    );
    const body = Buffer.from(
      `<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`,
    );
    const { xml } = await this.#ask('POST', key, { query: { uploadId }, body });
    // S3 sends its 200 before it knows the outcome.
    if (!xml.includes('<CompleteMultipartUploadResult'))
      throw storeFailure(`S3 could not join the parts of /${key}: ${textsOf(xml, 'Message')}`);
  }

  async #ask(...call: Parameters<S3Client['call']>): Promise<{ headers: Headers; xml: string }> {
    const response = await this.#client.call(...call);
    if (response) return { headers: response.headers, xml: await response.text() };
    throw storeFailure('S3 found no bucket at files.url, which must end with its name.');
  }
}

/** Equal parts, as some stores demand, and then the rest. They share one buffer. */
async function* partsOf(
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<{ body: Uint8Array; isLast: boolean }> {
  // The system gives memory only to the pages that are written, so a small file costs little.
  const part = Buffer.allocUnsafe(PART_SIZE);
  let filled = 0;
  for await (const chunk of chunks) {
    for (let taken = 0; taken < chunk.length; ) {
      if (filled === PART_SIZE) {
        yield { body: part, isLast: false };
        filled = 0;
      }
      const piece = chunk.subarray(taken, taken + PART_SIZE - filled);
      part.set(piece, filled);
      filled += piece.length;
      taken += piece.length;
    }
  }
  yield { body: part.subarray(0, filled), isLast: true };
}

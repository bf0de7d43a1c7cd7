import type { Readable } from 'node:stream';
import { Dicer } from '@fastify/busboy';
import { parse as parseParameters } from 'content-disposition';
import type { FastifyRequest } from 'fastify';
import type { RequestsSettings } from '../../config/sections/requests.ts';
import { UploadedFile } from '../../dto/uploads/uploaded-file.ts';
import type { Exchange } from '../exchange.ts';
import { type Body, NO_BODY } from './body.ts';
import { decodeDocument, decoderFor } from './charset.ts';
import { type Field, nestFields } from './nest-fields.ts';
import { dropRest, payloadOf } from './payload.ts';
import { cutShort, limitExceeded, malformed } from './refusals.ts';
import { TemporaryFiles } from './temporary-files.ts';

type PartHeaders = Readonly<Record<string, readonly string[] | undefined>>;
type Counted = 'max_body_size' | 'max_upload_size' | 'max_fields' | 'max_files';

/** Reads a multipart form, streaming its files to disk. They are removed when the request ends. */
export async function readMultipart(exchange: Exchange): Promise<Body> {
  const limits = exchange.runtime.requests;
  const temporary = new TemporaryFiles();
  exchange.state.afterSend(() => temporary.remove());
  const all = await new MultipartReader(exchange.raw, limits, temporary).read();
  const only = (files: boolean) =>
    nestFields(
      all.filter(([, value]) => value instanceof UploadedFile === files),
      limits,
    );
  return {
    kind: 'form',
    value: nestFields(all, limits),
    bytes: NO_BODY.bytes,
    only: (source) => only(source === 'file'),
  };
}

/**
 * Built on busboy's splitter and not its decoder, which garbles text in the charsets that it does
 * not know.
 */
class MultipartReader {
  readonly #request: FastifyRequest;
  readonly #limits: RequestsSettings;
  readonly #temporary: TemporaryFiles;
  readonly #contentType: string;
  readonly #used = { max_body_size: 0, max_upload_size: 0, max_fields: 0, max_files: 0 };

  constructor(request: FastifyRequest, limits: RequestsSettings, temporary: TemporaryFiles) {
    this.#request = request;
    this.#limits = limits;
    this.#temporary = temporary;
    this.#contentType = request.headers['content-type'] ?? '';
  }

  async read(): Promise<Field[]> {
    const message = payloadOf(this.#request);
    const { boundary } = parseParameters(this.#contentType).parameters;
    if (!boundary || boundary.length > 200)
      throw malformed('boundary', 'The multipart Content-Type names no valid boundary.');
    if (message.destroyed) throw cutShort();
    this.#checkTotal(Number(this.#request.headers['content-length']));

    const { max_fields, max_files } = this.#limits;
    const splitter = new Dicer({ boundary });
    const fields: Promise<Field | undefined>[] = [];
    try {
      await new Promise((resolve, reject) => {
        let received = 0;
        let parts = 0;
        const guarded = (step: () => void): void => {
          try {
            step();
          } catch (error) {
            reject(error);
          }
        };
        splitter.on('part', (part) => {
          part.on('error', () => reject(cutShort()));
          // Counted here too, because a part that ends before its headers never gets to them.
          if (++parts > max_fields + max_files + 1)
            reject(limitExceeded('max_fields', this.#limits));
          part.on('header', (headers) =>
            guarded(() => {
              const field = this.#readPart(part, headers as PartHeaders);
              field.catch(reject);
              fields.push(field);
            }),
          );
        });
        splitter.on('finish', resolve).on('error', () => reject(cutShort()));
        message.on('error', () => reject(cutShort()));
        message.on('data', (chunk: Buffer) =>
          guarded(() => {
            received += chunk.length;
            this.#checkTotal(received);
          }),
        );
        message.pipe(splitter);
      });
      return (await Promise.all(fields)).filter((field) => field !== undefined);
    } finally {
      message.unpipe(splitter);
      dropRest(this.#request);
    }
  }

  #readPart(part: Readable, headers: PartHeaders): Promise<Field | undefined> {
    const [disposition = ''] = headers['content-disposition'] ?? [];
    const [type = ''] = headers['content-type'] ?? [];
    this.#spend('max_body_size', disposition.length);
    const text = decoderFor(this.#contentType)(Buffer.from(disposition, 'latin1'));
    const { name, filename } = parseParameters(text, { multipart: true }).parameters;
    if (name === undefined)
      throw malformed('nameless_part', 'A part of the multipart body has no name.');
    this.#spend(filename ? 'max_files' : 'max_fields', 1);
    if (filename !== undefined) return this.#readFile(part, name, filename);
    return this.#readText(part, name, /charset/i.test(type) ? type : this.#contentType);
  }

  async #readText(part: Readable, name: string, contentType: string): Promise<Field> {
    const chunks: Buffer[] = [];
    // By events: an iterator for each of thousands of small fields costs more than their text.
    await new Promise((resolve, reject) => {
      part.on('end', resolve).on('error', () => reject(cutShort()));
      part.on('data', (chunk: Buffer) => {
        try {
          this.#spend('max_body_size', chunk.length);
          chunks.push(chunk);
        } catch (error) {
          reject(error);
        }
      });
    });
    return [name, decodeDocument(Buffer.concat(chunks), contentType)];
  }

  async #readFile(part: Readable, name: string, filename: string): Promise<Field | undefined> {
    const file = await this.#temporary.save(this.#metered(part), filename);
    if (file && !filename) this.#spend('max_files', 1);
    return file && [name, file];
  }

  async *#metered(part: Readable): AsyncGenerator<Buffer> {
    for await (const chunk of part) {
      this.#spend('max_upload_size', chunk.length);
      yield chunk;
    }
  }

  #spend(limit: Counted, amount: number): void {
    this.#used[limit] += amount;
    if (this.#used[limit] > this.#limits[limit]) throw limitExceeded(limit, this.#limits);
  }

  /** Bounds what belongs to no part, and refuses early what is announced as too large. */
  #checkTotal(bytes: number): void {
    const { max_body_size, max_upload_size, max_fields, max_files } = this.#limits;
    const framing = (max_fields + max_files + 1) * 256;
    if (bytes > max_body_size + max_upload_size + framing)
      throw limitExceeded('max_upload_size', this.#limits);
  }
}

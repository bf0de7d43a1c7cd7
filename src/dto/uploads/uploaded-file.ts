import { closeSync, createReadStream, createWriteStream, openSync, readSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { HEAD_SIZE, sniff } from './media-type.ts';

export interface UploadedFileInit {
  readonly path: string;
  readonly name: string;
  readonly size: number;
  /** The first 4,096 bytes, if they are at hand. Otherwise they are read when `type` is. */
  readonly head?: Buffer;
}

/**
 * An upload in a temporary file, which is removed when its request ends.
 *
 * ```ts
 * await request.dto.cover.saveAs(`public/covers/${post.id}`);
 * ```
 */
export class UploadedFile {
  /** The sender's name for it, without folders. Show it, but do not store a file under it. */
  readonly name: string;
  readonly size: number;
  readonly #path: string;
  #type: string | undefined;

  constructor({ path, name, size, head }: UploadedFileInit) {
    const start = Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1;
    this.name = name.slice(start).replace(/\p{Cc}/gu, '');
    this.size = size;
    this.#path = path;
    this.#type = head && sniff(head.subarray(0, HEAD_SIZE), this.name);
  }

  get path(): string {
    return this.#path;
  }

  /** The media type, judged by the content and not by what the sender claims. */
  get type(): string {
    this.#type ??= sniff(readHead(this.#path), this.name);
    return this.#type;
  }

  bytes(): Promise<Buffer> {
    return readFile(this.#path);
  }

  stream(): Readable {
    return createReadStream(this.#path);
  }

  /** Keeps a copy at `destination`, creating its folder and replacing any file there. */
  async saveAs(destination: string): Promise<void> {
    await mkdir(dirname(destination), { recursive: true });
    // Written anew, because a copy would keep the temporary file's mode, which only its owner can read.
    await pipeline(this.stream(), createWriteStream(destination));
  }

  toJSON(): { name: string; size: number; type: string } {
    return { name: this.name, size: this.size, type: this.type };
  }
}

function readHead(path: string): Buffer {
  const head = Buffer.alloc(HEAD_SIZE);
  const descriptor = openSync(path, 'r');
  try {
    return head.subarray(0, readSync(descriptor, head, 0, HEAD_SIZE, 0));
  } finally {
    closeSync(descriptor);
  }
}

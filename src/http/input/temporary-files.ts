import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HEAD_SIZE } from '../../dto/uploads/media-type.ts';
import { UploadedFile } from '../../dto/uploads/uploaded-file.ts';
import { cutShort } from './refusals.ts';

/** The uploads of one request, on disk. */
export class TemporaryFiles {
  readonly #files: { readonly path: string; readonly handle: Promise<FileHandle> }[] = [];
  #removed = false;

  /** Gives nothing for a file input that was left untouched: it has no name and no content. */
  async save(chunks: AsyncIterable<Buffer>, name: string): Promise<UploadedFile | undefined> {
    let file = name ? this.#create() : undefined;
    let size = 0;
    let head = Buffer.alloc(0);
    for await (const chunk of chunks) {
      file ??= this.#create();
      await (await file.handle).appendFile(chunk);
      if (size < HEAD_SIZE) head = Buffer.concat([head, chunk.subarray(0, HEAD_SIZE - size)]);
      size += chunk.length;
    }
    if (!file) return undefined;
    await (await file.handle).close();
    return new UploadedFile({ path: file.path, name, size, head });
  }

  /** Also ends the writes that a refusal or a lost client left unfinished. */
  async remove(): Promise<void> {
    this.#removed = true;
    for (const { path, handle } of this.#files) {
      await handle.then(
        (opened) => opened.close(),
        () => {},
      );
      await rm(path, { force: true });
    }
  }

  #create(): { path: string; handle: Promise<FileHandle> } {
    if (this.#removed) throw cutShort();
    const path = join(tmpdir(), `neuron-upload-${randomUUID()}`);
    const file = { path, handle: open(path, 'wx', 0o600) };
    // The failure is raised where the handle is awaited, which may be a chunk later.
    file.handle.catch(() => {});
    this.#files.push(file);
    return file;
  }
}

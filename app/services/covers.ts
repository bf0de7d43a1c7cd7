import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { UploadedFile } from 'neuron-mvc';

/** No SVG, which can carry a script. */
export const COVER_TYPES = ['image/jpeg', 'image/png', 'image/gif', 'image/webp'];

/** The folder of uploaded cover images. */
export class Covers {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** Gives the file's new name. Its extension comes from the content, and never from the sender. */
  async save(image: UploadedFile): Promise<string> {
    const name = `${crypto.randomUUID()}.${image.type.replace('image/', '')}`;
    await image.saveAs(join(this.folder, name));
    return name;
  }

  async remove(name: string | null | undefined): Promise<void> {
    if (name) await rm(join(this.folder, name), { force: true });
  }
}

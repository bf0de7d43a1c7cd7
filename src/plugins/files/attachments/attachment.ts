import { NeuronError } from 'neuron-mvc';

type Facts = Pick<Attachment, 'path' | 'name' | 'type' | 'size'>;

const VERSION = 1;

/** A file of a record. `app.files` reads it, sends it and links to it. */
export class Attachment {
  /** Tells the files of a list apart. A replacement has another. */
  readonly id: string;
  /** The sender's name for it. */
  readonly name: string;
  /** The media type, judged by the content. */
  readonly type: string;
  /** In bytes. */
  readonly size: number;
  readonly #path: string;

  constructor({ path, name, type, size }: Facts) {
    this.id = path.slice(path.lastIndexOf('/') + 1);
    this.name = name;
    this.type = type;
    this.size = size;
    this.#path = path;
    Object.freeze(this);
  }

  /** Where it lies in the store. */
  get path(): string {
    return this.#path;
  }
}

/** Undefined for a file that is yet to be stored, which makes it count as a change. */
export function toStored(file: unknown): object | undefined {
  if (!(file instanceof Attachment)) return undefined;
  const { path, name, type, size } = file;
  return { v: VERSION, path, name, type, size };
}

export function fromStored(stored: unknown): Attachment {
  if (Object(stored).v === VERSION) return new Attachment(stored as Facts);
  const message = `A column of attachment() holds a value that is not of its format ${VERSION}. A later release may have written it, or { many: true } was removed.`;
  throw new NeuronError('E_UNREADABLE_VALUE', message);
}

import type { Readable } from 'node:stream';
import { type HttpResponse, NeuronError, type Request } from 'neuron-mvc';
import { typeOfName, unknownOption } from 'neuron-mvc/plugin';
import { Attachment } from './attachments/attachment.ts';
import { type FileData, writeData } from './data.ts';
import { pathOfKey } from './paths.ts';
import { type DownloadOptions, type Presentation, presentationOf } from './serving/presentation.ts';
import { sendStored } from './serving/send.ts';
import { type Links, noSuchFile, type Store } from './stores/store.ts';

export interface FileUrlOptions extends DownloadOptions {
  /** Seconds, from 1 to 604,800 (a week). The default is 300. */
  readonly expiresIn?: number;
}

/**
 * `app.files`. A key such as `reports/2031.csv` names a file of the current tenant.
 *
 * ```ts
 * await app.files.put('reports/2031.csv', rows);
 * return app.files.send(request, 'reports/2031.csv');
 * ```
 */
export interface Files {
  /** Stores or replaces a file. If it fails, the old file stays whole. */
  put(key: string, data: FileData): Promise<void>;
  /** Rejects with a 404 if there is no such file. */
  get(file: string | Attachment): Promise<Readable>;
  exists(file: string | Attachment): Promise<boolean>;
  /** A file that is not there is no error. */
  delete(key: string): Promise<void>;
  /** An address at which anybody can read the file, until it expires. */
  url(file: string | Attachment, options?: FileUrlOptions): Promise<string>;
  /** The response for a file, with ranges. For no file, it rejects with a 404. */
  send(
    request: Pick<Request, 'method' | 'headers'>,
    file: string | Attachment | null | undefined,
    options?: DownloadOptions,
  ): Promise<HttpResponse>;
}

const DEFAULT_LIFETIME = 300;
/** The most that S3 allows. */
const LONGEST_LIFETIME = 604_800;

export function createFiles(store: Store, links: Links): Files {
  return {
    put: (key, data) => writeData(store, () => pathOfKey(key), data),
    get: async (file) => store.read(pathOf(file)),
    exists: async (file) => (await store.stat(pathOf(file))) !== undefined,
    delete: async (key) => store.remove(pathOfKey(key)),
    async url(file, options = {}) {
      checkOptions('url', options, ['download', 'expiresIn']);
      const { expiresIn = DEFAULT_LIFETIME } = options;
      if (!Number.isInteger(expiresIn) || expiresIn < 1 || expiresIn > LONGEST_LIFETIME)
        refuse(`files.url() takes for expiresIn whole seconds from 1 to ${LONGEST_LIFETIME}.`);
      return links.linkTo(pathOf(file), await present(file, options), expiresIn);
    },
    async send(request, file, options = {}) {
      checkOptions('send', options, ['download']);
      if (file === null || file === undefined) throw noSuchFile();
      return sendStored(request, store, pathOf(file), await present(file, options));
    },
  };
}

function pathOf(file: string | Attachment): string {
  return file instanceof Attachment ? file.path : pathOfKey(file);
}

async function present(file: string | Attachment, options: DownloadOptions): Promise<Presentation> {
  if (file instanceof Attachment) return presentationOf(file, options);
  const name = file.slice(file.lastIndexOf('/') + 1);
  return presentationOf({ name, type: await typeOfName(name) }, options);
}

function checkOptions(method: string, options: object, known: readonly string[]): void {
  const mistake = unknownOption(options, known);
  if (mistake) refuse(`files.${method}() has ${mistake}`);
}

function refuse(message: string): never {
  throw new NeuronError('E_INVALID_ARGUMENT', message);
}

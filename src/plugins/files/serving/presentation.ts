import { HttpResponse } from 'neuron-mvc';

export interface DownloadOptions {
  /** Makes a browser save the file: under its own name, or under this one. */
  readonly download?: boolean | string;
}

/** The headers `Content-Type` and `Content-Disposition` of a file. */
export interface Presentation {
  readonly type: string;
  readonly disposition: string;
}

const BYTES = 'application/octet-stream';
/** What a browser shows without running anything in it on the site's origin. */
const HARMLESS =
  /^(?:image\/(?:jpeg|png|gif|webp|avif)|(?:audio|video)\/[\w.-]+|application\/pdf|text\/plain)(?:;|$)/;
/** What a page could load as code, and its CSP would take for the site's own. */
const CODE = /html|script|css|wasm|\/xml|\/xsl/;

export function presentationOf(
  { name, type = BYTES }: { readonly name: string; readonly type: string | undefined },
  { download = false }: DownloadOptions,
): Presentation {
  const saved = new HttpResponse(200).download(typeof download === 'string' ? download : name);
  const disposition = String(saved.headers['content-disposition']);
  const isShown = !download && HARMLESS.test(type);
  return {
    type: CODE.test(type) ? BYTES : type.replace(/^text\/[\w-]+$/, '$&; charset=utf-8'),
    disposition: isShown ? disposition.replace('attachment', 'inline') : disposition,
  };
}

export function headersOf({ type, disposition }: Presentation): Record<string, string> {
  return {
    'content-type': type,
    'content-disposition': disposition,
    'x-content-type-options': 'nosniff',
    // For a browser that opens it all the same. It would also stop the viewers of PDF and video.
    ...(!HARMLESS.test(type) && { 'content-security-policy': "default-src 'none'; sandbox" }),
  };
}

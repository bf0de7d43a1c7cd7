import { validateHeaderName } from 'node:http';
import { create as contentDisposition } from 'content-disposition';
import { type SerializeOptions, stringifySetCookie } from 'cookie';
import { percentEncode } from './percent-encode.ts';

export type CookieOptions = Omit<SerializeOptions, 'encode'>;

export type ResponseHeaders = Record<string, string | string[]>;

/** The `Cache-Control` of an answer for one visitor. */
export const PRIVATE = 'private, no-cache';

const UNFIT_FOR_A_HEADER = /[^\t\x20-\x7e]+/g;

/**
 * A description of the answer; the framework renders and sends it after the action returns.
 * A string body is plain text, a buffer or stream is sent as it is, and any other value is JSON.
 *
 * ```ts
 * return new HttpResponse(201, post).header('Location', `/posts/${post.id}`);
 * ```
 */
export class HttpResponse {
  status: number;
  body: unknown;
  /** By lower-case name. */
  readonly headers: ResponseHeaders;

  constructor(status: number, body?: unknown) {
    this.status = status;
    this.body = body;
    this.headers = {};
  }

  /** Sets a header. Line breaks and characters outside ASCII are percent-encoded. */
  header(name: string, value: string | number | readonly string[]): this {
    validateHeaderName(name);
    const encode = (text: string | number): string =>
      String(text).replace(UNFIT_FOR_A_HEADER, percentEncode);
    const key = name.toLowerCase();
    const text = typeof value === 'object' ? value.map(encode) : encode(value);
    this.headers[key] = key === 'set-cookie' ? [this.headers[key] ?? [], text].flat() : text;
    return this;
  }

  /** Sets a cookie: for the whole site, HttpOnly and SameSite=Lax, unless the options differ. */
  cookie(name: string, value: string, options: CookieOptions = {}): this {
    const defaults = { path: '/', httpOnly: true, sameSite: 'lax' } as const;
    const all = { ...defaults, ...options, ...demandedOf(name, options), encode: encodeCookie };
    return this.header('set-cookie', stringifySetCookie(name, value, all));
  }

  clearCookie(name: string, options: CookieOptions = {}): this {
    return this.cookie(name, '', { ...options, maxAge: 0, expires: new Date(0) });
  }

  /** Makes a browser save the body under this name. */
  download(filename: string): this {
    const name = Buffer.from(filename)
      .toString()
      .replace(/[\\/\p{Cc}]/gu, '_');
    const fallback = name.replace(/[^\x20-\x7e]/gu, '_');
    return this.header('content-disposition', contentDisposition(name, { fallback }));
  }
}

/** What a browser demands of such a cookie, or else drops it without a word (RFC 6265bis). */
function demandedOf(name: string, { sameSite, partitioned, secure }: CookieOptions): CookieOptions {
  if (/^__Host-/i.test(name)) return { secure: true, path: '/', domain: undefined };
  if (/^__Secure-/i.test(name)) return { secure: true };
  return { secure: secure ?? (sameSite === 'none' || partitioned) };
}

function encodeCookie(value: string): string {
  return value.replace(/[^\w.!~*'()-]+/g, percentEncode);
}

/** Adds a request header to `Vary`, keeping what is there. */
export function addVary(headers: ResponseHeaders, name: string): void {
  const present = String(headers.vary ?? '');
  const names = present.toLowerCase().split(/\s*,\s*/);
  if (names.includes('*')) return;
  if (!names.includes(name.toLowerCase())) headers.vary = present ? `${present}, ${name}` : name;
}

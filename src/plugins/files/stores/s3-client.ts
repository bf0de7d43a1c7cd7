import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import { messageOf } from 'neuron-mvc/plugin';
import type { FilesSettings } from '../settings.ts';
import { storeFailure } from './store.ts';

type Texts = Readonly<Record<string, string>>;

interface Call {
  readonly query?: Texts;
  readonly headers?: Texts;
  readonly body?: Uint8Array;
}

const ATTEMPTS = 3;
const FIRST_PAUSE = 100;
const ENTITIES: Texts = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Signed requests to one bucket. */
export class S3Client {
  readonly #settings: FilesSettings;
  readonly #signingKeys = new Map<string, ArrayBuffer>();

  constructor(settings: FilesSettings) {
    this.#settings = settings;
  }

  /** Gives undefined if there is no such object, and throws for any other refusal. */
  async call(method: string, path: string, call: Call = {}): Promise<Response | undefined> {
    const response = await this.#persist(method, path, call);
    if (response.ok) return response;
    const xml = await response.text();
    const [code = ''] = textsOf(xml, 'Code');
    if (response.status === 404 && (method === 'HEAD' || code === 'NoSuchKey')) return undefined;
    const reason = [response.status, code, ...textsOf(xml, 'Message')].filter(Boolean).join(' ');
    const hint = response.status === 403 ? ' Check the access key, its rights and the region.' : '';
    throw storeFailure(`S3 refused ${method} /${path}: ${reason.replace(/\.$/, '')}.${hint}`);
  }

  async presign(path: string, query: Texts): Promise<string> {
    const { url } = await this.#signer('GET', path, { query }, true).sign();
    return addressOf(url);
  }

  /** A body is held in memory, so any request can be sent again. */
  async #persist(method: string, path: string, call: Call): Promise<Response> {
    for (let attempt = 1; ; attempt++) {
      const isLast = attempt === ATTEMPTS;
      try {
        const response = await this.#send(method, path, call);
        if (isLast || (response.status < 500 && response.status !== 429)) return response;
        await response.body?.cancel();
      } catch (error) {
        const reason = messageOf(Object(error).cause ?? error);
        if (isLast) throw storeFailure(`S3 did not answer ${method} /${path}: ${reason}`, error);
      }
      await sleep(FIRST_PAUSE * 2 ** attempt * Math.random());
    }
  }

  async #send(method: string, path: string, call: Call): Promise<Response> {
    const { body } = call;
    const digest = createHash('sha256').update(body ?? '');
    const signed = {
      ...call,
      headers: { ...call.headers, 'x-amz-content-sha256': digest.digest('hex') },
    };
    const { url, headers } = await this.#signer(method, path, signed, false).sign();
    // Or a proxy could compress the answer, and change its length and its tag.
    headers.set('accept-encoding', 'identity');
    const { timeout } = this.#settings;
    const waiting = new AbortController();
    const late = () => waiting.abort(new Error(`${timeout} s passed (files.timeout).`));
    const timer = setTimeout(late, timeout * 1000);
    try {
      const { signal } = waiting;
      return await fetch(addressOf(url), { method, headers, body, signal, redirect: 'manual' });
    } finally {
      // A download lasts as long as its reader takes.
      clearTimeout(timer);
    }
  }

  #signer(method: string, path: string, { query, headers }: Call, signQuery: boolean): AwsV4Signer {
    const { url, region, access_key_id = '', secret_access_key = '' } = this.#settings;
    const object = path.split('/').map(encodeStrictly).join('/');
    return new AwsV4Signer({
      method,
      url: `${url.replace(/\/+$/, '')}/${object}?${new URLSearchParams(query)}`,
      headers,
      signQuery,
      service: 's3',
      region,
      accessKeyId: access_key_id,
      secretAccessKey: secret_access_key,
      sessionToken: this.#settings.session_token,
      cache: this.#signingKeys,
    });
  }
}

/** The text of each element of this name. S3's answers are too plain to need a parser. */
export function textsOf(xml: string, name: string): string[] {
  return [...xml.matchAll(new RegExp(`<${name}>([^<]*)</${name}>`, 'g'))].map(([, text = '']) =>
    text.replace(/&(?:#(\d+)|(\w+));/g, (whole, code, word) =>
      code ? String.fromCodePoint(Number(code)) : (ENTITIES[word] ?? whole),
    ),
  );
}

/** The signature has `%20` for a space, and not every server takes `+` for the same. */
function addressOf({ origin, pathname, search }: URL): string {
  return origin + pathname + search.replaceAll('+', '%20');
}

function encodeStrictly(part: string): string {
  const escaped = (mark: string) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(part).replace(/[!'()*]/g, escaped);
}

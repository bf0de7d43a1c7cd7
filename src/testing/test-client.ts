import type { Application } from '../application/application.ts';
import type { SessionData } from '../session/session.ts';
import type { SessionCookie, Sessions } from '../session/sessions.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { unknownOption } from '../support/errors/suggest.ts';
import { CookieJar } from './cookie-jar.ts';
import { type EncodedBody, encodeForm, encodeQuery, type FormValues } from './encode-form.ts';
import { TestResponse } from './test-response.ts';

export interface RequestOptions {
  readonly query?: FormValues;
  readonly headers?: Readonly<Record<string, string>>;
  /** Sent as JSON, and asks for JSON back. */
  readonly json?: unknown;
  /** Sent as a browser sends a form. A `File` among the values makes it multipart. */
  readonly form?: FormValues;
  /** Sent as it is. Give its `content-type` in `headers`. */
  readonly body?: string | Buffer;
}

type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS';

const ORIGIN = 'http://localhost';
const OPTIONS = ['query', 'headers', 'json', 'form', 'body'] satisfies (keyof RequestOptions)[];
const BROWSER_ACCEPTS = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';

/** One visitor, with cookies of its own. Its requests need no port. */
export class TestClient {
  /** Sent with every request. */
  readonly headers: Record<string, string> = {};
  readonly #app: Application;
  readonly #sessions: Sessions;
  readonly #jar = new CookieJar();

  /** @internal */
  constructor(app: Application, sessions: Sessions) {
    this.#app = app;
    this.#sessions = sessions;
  }

  get cookies(): Readonly<Record<string, string>> {
    return this.#jar.values();
  }

  get(path: string, options?: RequestOptions): Promise<TestResponse> {
    return this.request('GET', path, options);
  }

  post(path: string, options?: RequestOptions): Promise<TestResponse> {
    return this.request('POST', path, options);
  }

  put(path: string, options?: RequestOptions): Promise<TestResponse> {
    return this.request('PUT', path, options);
  }

  patch(path: string, options?: RequestOptions): Promise<TestResponse> {
    return this.request('PATCH', path, options);
  }

  delete(path: string, options?: RequestOptions): Promise<TestResponse> {
    return this.request('DELETE', path, options);
  }

  async request(method: Method, path: string, options: RequestOptions = {}): Promise<TestResponse> {
    checkOptions(options);
    const body = await encodeBody(options);
    const query = encodeQuery(options.query ?? {}).toString();
    const [address = ''] = path.split('#');
    const url = query ? `${address}${address.includes('?') ? '&' : '?'}${query}` : address;
    // As a relative URL, a path that starts with two slashes would name a host.
    const visited = new URL(url.startsWith('/') ? ORIGIN + url : url, ORIGIN);

    const raw = await this.#app.inject({
      method,
      url,
      payload: body?.bytes ?? options.body,
      cookies: this.#jar.values(visited.pathname),
      headers: {
        accept: options.json === undefined ? BROWSER_ACCEPTS : 'application/json',
        ...(body && { 'content-type': body.type }),
        ...inLowerCase(this.headers),
        ...inLowerCase(options.headers ?? {}),
      },
    });
    this.#jar.keep(raw.cookies, visited.pathname);
    return new TestResponse(raw, (location) => this.#follow(new URL(location, visited), visited));
  }

  /** Starts a session with the user's `id` as `userId`, which the generated `auth` filter reads. */
  async signIn(user: { readonly id: unknown }): Promise<void> {
    if (user?.id === undefined) {
      throw new NeuronError('E_TEST', 'signIn takes a user that is stored, and so has an id.');
    }
    await this.startSession({ userId: user.id } as Partial<SessionData>);
  }

  /** Replaces this visitor's session with one that holds `values`. */
  async startSession(values: Partial<SessionData>): Promise<void> {
    const sessions = this.#sessions;
    const cookie = await sessions.save({ contents: { values: { ...values } }, renewed: true });
    const { value } = cookie as SessionCookie;
    this.#jar.keep([{ name: sessions.settings.cookie_name, value }], '/');
  }

  async #follow(to: URL, from: URL): Promise<TestResponse> {
    const site = this.#app.settings.get('system', 'url');
    if (to.origin !== from.origin && !(site && to.origin === new URL(site).origin)) {
      throw new NeuronError('E_TEST', `The redirect leaves the application, for ${to.href}`);
    }
    return this.get(to.pathname + to.search);
  }
}

/** Vitest checks no types, and a test that sent nothing could pass for the wrong reason. */
function checkOptions(options: RequestOptions): void {
  const mistake = unknownOption(
    options,
    OPTIONS,
    'Put the values to send under form, json or query.',
  );
  if (mistake) throw new NeuronError('E_TEST', `A request has ${mistake}`);
}

async function encodeBody({ json, form, body }: RequestOptions): Promise<EncodedBody | undefined> {
  if ([json, form, body].filter((given) => given !== undefined).length > 1) {
    throw new NeuronError('E_TEST', 'A request has one body: json, form or body.');
  }
  if (json === undefined) return form && encodeForm(form);
  return { type: 'application/json', bytes: Buffer.from(JSON.stringify(json)) };
}

function inLowerCase(headers: Readonly<Record<string, string>>): Record<string, string> {
  const entries = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
  return Object.fromEntries(entries);
}

import { parseCookie } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Reads } from '../cache/reads.ts';
import type { RequestSummary } from '../events/framework-events.ts';
import type { Guard } from '../routing/guard.ts';
import type { Route } from '../routing/route.ts';
import { createUrlHelper, type UrlHelper } from '../routing/url-helper.ts';
import type { Ambient } from '../support/ambient.ts';
import { BadRequest } from '../support/errors/http-error.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import { phrased } from '../support/wording.ts';
import type { Submission } from '../views/forms/submission.ts';
import type { Body } from './input/body.ts';
import { decodeQuery } from './input/url-encoded.ts';
import { withoutNeedlessEscapes } from './percent-encode.ts';
import type { References } from './records/referenced-rows.ts';
import type { HttpRequest } from './request.ts';
import { RequestState } from './request-state.ts';
import type { Runtime } from './runtime.ts';

export type AnyClass = abstract new (...args: never[]) => object;

/** A route with what it names looked up. */
export interface Endpoint {
  readonly route: Route;
  readonly controller: AnyClass | undefined;
  /** The folder of the controller's templates: `admin/user_profile`. */
  readonly viewFolder: string;
  readonly guard: Guard | undefined;
  readonly references?: References;
  /** For each status with a response DTO, what makes the JSON from the action's data. */
  readonly shapes?: ReadonlyMap<number, (data: unknown) => unknown>;
}

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

/** What a fork may see differently. */
export type ExchangeChanges = Partial<
  Pick<
    Exchange,
    | 'endpoint'
    | 'method'
    | 'url'
    | 'params'
    | 'viewFolder'
    | 'body'
    | 'dto'
    | 'provided'
    | 'offered'
  >
>;

/**
 * One request on its way through a route, as the framework sees it. Application code sees only
 * `request`, which notes in `reads` what it was asked for.
 */
export class Exchange {
  readonly runtime: Runtime;
  readonly raw: FastifyRequest;
  readonly reply: FastifyReply;
  readonly state: RequestState;
  readonly request: HttpRequest;
  /** As it was sent, but for a form shown again, which has the address of its page. */
  readonly url: string;
  /** Where a page is looked for, when another controller than the route's answers. */
  readonly viewFolder: string | undefined;

  // What the router chose, which a form's `_method` may replace. No route, no endpoint.
  endpoint: Endpoint | undefined;
  method: string;
  params: Record<string, string>;

  // What the stages find out, each undefined until its stage has run.
  body: Body | undefined;
  /** What filters returned. */
  provided: Record<string, unknown> | undefined;
  dto: unknown;
  errors: Readonly<Record<string, readonly string[]>> | undefined;
  /** The invalid input for which a form is being shown again. */
  submission: Submission | undefined;
  /** The media types that the action chose among by `Accept`. */
  offered: readonly string[] | undefined;

  #query: Record<string, unknown> | undefined;
  #cookies: Record<string, string | undefined> | undefined;
  #urlHelper: UrlHelper | undefined;

  constructor(runtime: Runtime, raw: FastifyRequest, reply: FastifyReply, endpoint?: Endpoint) {
    this.runtime = runtime;
    this.raw = raw;
    this.reply = reply;
    this.state = new RequestState(this);
    this.request = new runtime.Request(this.state);
    this.url = raw.url;
    this.endpoint = endpoint;
    this.method = raw.method;
    this.params = raw.params as Record<string, string>;
  }

  /**
   * Runs `work` on a changed copy, and leaves this exchange as it is. The copy answers in its
   * place, through the same `request`. A `detached` one answers nobody, and has a state of its own.
   */
  async fork<T>(
    changes: ExchangeChanges,
    work: (fork: Exchange) => MaybePromise<T>,
    { detached = false } = {},
  ): Promise<T> {
    const fork = new Exchange(this.runtime, this.raw, this.reply);
    const { state, request } = detached ? fork : this;
    Object.assign(fork, this, changes, { state, request });
    fork.#query = this.#query;
    state.current = fork;
    try {
      return await work(fork);
    } finally {
      if (detached) await state.cleanUp();
      else state.current = this;
    }
  }

  get reads(): Reads {
    return this.state.reads;
  }

  get requestId(): string {
    return this.raw.id;
  }

  get timezone(): string {
    return this.runtime.system.timezone;
  }

  /** Still encoded, but for needless escapes: `/%61dmin` is `/admin` to the router, and so here. */
  get path(): string {
    const { url } = this;
    const end = url.indexOf('?');
    return withoutNeedlessEscapes(end < 0 ? url : url.slice(0, end));
  }

  get search(): string {
    const { url } = this;
    const start = url.indexOf('?');
    return start < 0 ? '' : url.slice(start + 1);
  }

  get query(): Record<string, unknown> {
    this.#query ??= decodeQuery(this.search, this.runtime.requests);
    return this.#query;
  }

  /** Undefined until `query` has been read. */
  get parsedQuery(): Record<string, unknown> | undefined {
    return this.#query;
  }

  get cookies(): Record<string, string | undefined> {
    this.#cookies ??= parseCookie(this.raw.headers.cookie ?? '');
    return this.#cookies;
  }

  get secure(): boolean {
    return this.raw.protocol === 'https';
  }

  get urlHelper(): UrlHelper {
    this.#urlHelper ??= createUrlHelper(this.runtime.routes, this);
    return this.#urlHelper;
  }

  baseUrl(): string {
    const configured = this.runtime.system.url;
    if (configured !== undefined) return configured;
    this.reads.noteKeyed('the Host header');
    const { host } = this.raw;
    if (!HOST.test(host)) {
      throw phrased(new BadRequest('The Host header is not the name of a host.'), 'errors.host');
    }
    return `${this.secure ? 'https' : 'http'}://${host}`;
  }

  /** Not the exchange itself: a keep-alive timer or a pooled socket would then hold on to its input. */
  ambient(): Ambient {
    return { timezone: this.timezone, requestId: this.requestId };
  }

  summary(): RequestSummary {
    const { method, path } = this;
    return { id: this.requestId, method, path, ip: this.raw.ip, route: this.endpoint?.route.name };
  }
}

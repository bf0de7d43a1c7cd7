import { parseCookie } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { RequestSummary } from '../events/framework-events.ts';
import type { Guard } from '../routing/guard.ts';
import type { Route } from '../routing/route.ts';
import { createUrlHelper, type UrlHelper } from '../routing/url-helper.ts';
import type { Ambient } from '../support/ambient.ts';
import { BadRequest } from '../support/errors/http-error.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import type { Submission } from '../views/forms/submission.ts';
import type { RequestSession } from './browser/request-session.ts';
import type { Body } from './input/body.ts';
import { decodeQuery } from './input/url-encoded.ts';
import { HttpRequest } from './request.ts';
import type { HttpResponse } from './response.ts';
import type { Runtime } from './runtime.ts';

export type AnyClass = abstract new (...args: never[]) => object;

/** A route with what it names looked up. */
export interface Endpoint {
  readonly route: Route;
  readonly controller: AnyClass | undefined;
  /** The folder of the controller's templates: `admin/user_profile`. */
  readonly viewFolder: string;
  readonly guard: Guard | undefined;
  /** For each status with a response DTO, what makes the JSON from the action's data. */
  readonly shapes?: ReadonlyMap<number, (data: unknown) => unknown>;
}

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

/**
 * One request and its answer, as the framework sees them. Application code sees only `request`,
 * which notes here what it was asked for.
 */
export class Exchange {
  readonly runtime: Runtime;
  readonly raw: FastifyRequest;
  readonly reply: FastifyReply;
  readonly request: HttpRequest = new HttpRequest(this);
  /** Undefined when no route matched. */
  endpoint: Endpoint | undefined;
  /** The method that chose the route, which a form's `_method` may have replaced. */
  method: string;
  /** As it was sent, but for a form shown again, which has the address of its page. */
  url: string;
  params: Record<string, string>;
  /** Where a page is looked for, when another controller than the route's answers. */
  viewFolder: string | undefined;

  /** Undefined until it has been read. */
  body: Body | undefined;
  bodyInTransit: Promise<Body> | undefined;
  dto: unknown;
  errors: Readonly<Record<string, readonly string[]>> | undefined;
  /** What filters returned. */
  provided: Record<string, unknown> | undefined;
  /** Undefined until it is asked for. */
  session: RequestSession | undefined;
  /** The invalid input for which a form is being shown again. */
  submission: Submission | undefined;

  /** Application code read something that the page cache's key does not cover. */
  personal = false;
  /** A template read something of the request. The view cache resets and checks it. */
  varies = false;
  /** The media types that the action chose among by `Accept`. */
  offered: readonly string[] | undefined;
  /** Steps that finish any response, an error too, just before it is sent. */
  beforeSend: ((response: HttpResponse) => MaybePromise<void>)[] | undefined;
  /** Steps that run once the handler has ended and the response is sent or abandoned. */
  cleanups: (() => MaybePromise<void>)[] | undefined;

  #query: Record<string, unknown> | undefined;
  #cookies: Record<string, string | undefined> | undefined;
  #urlHelper: UrlHelper | undefined;

  constructor(runtime: Runtime, raw: FastifyRequest, reply: FastifyReply, endpoint?: Endpoint) {
    this.runtime = runtime;
    this.raw = raw;
    this.reply = reply;
    this.endpoint = endpoint;
    this.method = raw.method;
    this.url = raw.url;
    this.params = raw.params as Record<string, string>;
  }

  get requestId(): string {
    return this.raw.id;
  }

  get timezone(): string {
    return this.runtime.system.timezone;
  }

  /** The path as it was sent, still encoded. */
  get path(): string {
    const { url } = this;
    const end = url.indexOf('?');
    return end < 0 ? url : url.slice(0, end);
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
    this.varies = true;
    const { host } = this.raw;
    if (!HOST.test(host)) throw new BadRequest('The Host header is not the name of a host.');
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

import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyBaseLogger, FastifyRequest } from 'fastify';
import { typedParams } from '../routing/constraints.ts';
import type { DtoOf, ParamsOf, RouteName } from '../routing/route-types.ts';
import type { UrlHelper } from '../routing/url-helper.ts';
import type { Session } from '../session/session.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { Registry } from '../support/registry.ts';
import type { ApplicationContext } from './application-context.ts';
import type { Exchange } from './exchange.ts';
import type { Body } from './input/body.ts';
import { readBody } from './input/read-body.ts';
import type { ProvidedOf } from './provided-types.ts';
import type { RequestState } from './request-state.ts';
import { watchReads } from './watch-reads.ts';

/**
 * The request of an action. With a route's name, `params`, `dto` and `provided` have that route's types.
 *
 * ```ts
 * show(request: Request<'post_show'>) { return Post.findOrFail(request.params.id); }
 * ```
 */
export type Request<Name extends RouteName = never> = HttpRequest<
  ParamsOf<Name>,
  DtoOf<Name>,
  ProvidedOf<Name>
>;

const NO_ERRORS = Object.freeze({});

/** The members that plugins add to `request`. A plugin merges its own into it. */
// biome-ignore lint/suspicious/noEmptyInterface: plugins merge into it
export interface RequestMembers {}

// biome-ignore lint/correctness/noUnusedVariables: it must repeat the parameters of the class
export interface HttpRequest<Params, Dto, Values> extends RequestMembers {}

/** The exchange behind a request, for the framework's own use. */
export let exchangeBehind: (request: Request) => Exchange;

// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: a plugin defines what it declares
export class HttpRequest<Params = ParamsOf<never>, Dto = DtoOf<never>, Values = ProvidedOf<never>> {
  readonly #state: RequestState;
  #store: Registry | undefined;

  static {
    exchangeBehind = (request) => request.#exchange;
  }

  constructor(state: RequestState) {
    this.#state = state;
  }

  get app(): ApplicationContext {
    return this.#exchange.runtime.app;
  }

  get method(): string {
    return this.#exchange.method;
  }

  /** The path and query as they were sent, without the path of `system.url`. */
  get url(): string {
    return this.#exchange.url;
  }

  get path(): string {
    return this.#exchange.path;
  }

  get routeName(): string | undefined {
    return this.#exchange.endpoint?.route.name;
  }

  get params(): Params {
    const { params, endpoint } = this.#exchange;
    return (
      endpoint?.route.where.size ? typedParams(params, endpoint.route.where) : params
    ) as Params;
  }

  get query(): Readonly<Record<string, unknown>> {
    return this.#exchange.query;
  }

  /** Parsed JSON, the fields and files of a form, text, or else the bytes. Undefined when empty. */
  get body(): unknown {
    return this.#body().value;
  }

  /** The bytes as they arrived, to check a signature. Empty for a multipart body. */
  get rawBody(): Buffer {
    return this.#body().bytes;
  }

  /** The input, as the route's guard validated and cast it. */
  get dto(): Dto {
    return this.#exchange.dto as Dto;
  }

  /** Messages by path, when the guard has `throw_on_error: false`. */
  get errors(): Readonly<Record<string, readonly string[]>> {
    return this.#exchange.errors ?? NO_ERRORS;
  }

  get headers(): Readonly<IncomingHttpHeaders> {
    const { raw, endpoint } = this.#exchange;
    const keyed = endpoint?.route.cache?.vary;
    if (!keyed) return raw.headers;
    return watchReads(raw.headers, (name) => {
      if (name === undefined) this.#personal('all headers');
      else if (!keyed.includes(name)) this.#personal(`the header ${name}`);
    });
  }

  get cookies(): Readonly<Record<string, string | undefined>> {
    const keyed = this.#exchange.endpoint?.route.cache?.vary.includes('cookie');
    return (keyed ? this.#exchange : this.#personal('the cookies')).cookies;
  }

  /** The visitor's values and flash messages. It is saved with the response, if it has changed. */
  get session(): Session {
    return this.#exchange.runtime.sessions.require(this.#exchange).session;
  }

  get provided(): Values {
    const { endpoint } = this.#exchange;
    const inject = endpoint?.route.inject ?? {};
    this.#exchange.provided ??= { ...inject };
    const { provided } = this.#exchange;
    if (!endpoint?.route.cache || endpoint.route.filters.length === 0) return provided as Values;
    // A value that is absent tells as much as one that is there, so only a constant is safe.
    return watchReads(provided, (name) => {
      const isConstant =
        name !== undefined && Object.hasOwn(inject, name) && provided[name] === inject[name];
      // A loaded record follows from the path, which is in the key.
      if (isConstant || endpoint.route.loads.some((load) => load.name === name && load.parameter))
        return;
      this.#personal(name ? `request.provided.${name}` : 'request.provided');
    }) as Values;
  }

  /** The client's address, by the rule of `server.trust_proxy`. */
  get ip(): string {
    return this.#personal('request.ip').raw.ip;
  }

  get id(): string {
    return this.#personal('request.id').requestId;
  }

  /** A registry that lives as long as this request. */
  get store(): Registry {
    this.#personal('request.store');
    this.#store ??= new Registry();
    return this.#store;
  }

  get log(): FastifyBaseLogger {
    return this.#exchange.raw.log;
  }

  get urlHelper(): UrlHelper {
    return this.#exchange.urlHelper;
  }

  /** Fastify's request. */
  get raw(): FastifyRequest {
    return this.#personal('request.raw').raw;
  }

  /** Needed only in a filter that stands before a rate limit, where the body is still unread. */
  async readBody(): Promise<unknown> {
    return (await readBody(this.#exchange)).value;
  }

  get #exchange(): Exchange {
    return this.#state.current;
  }

  #personal(what: string): Exchange {
    this.#state.reads.notePersonal(what);
    return this.#exchange;
  }

  #body(): Body {
    const { body } = this.#exchange;
    if (body) return body;
    const message =
      'The body is not read before a rate limit has passed. Call `await request.readBody()`, or move this filter behind the limit.';
    throw new NeuronError('E_BODY_NOT_READ', message);
  }
}

import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Route } from '../../routing/route.ts';
import type { FoundSession, Sessions } from '../../session/sessions.ts';
import { ServiceUnavailable } from '../../support/errors/http-error.ts';
import type { Exchange } from '../exchange.ts';
import type { Stage } from '../stage.ts';
import { OF_FILES } from '../static/files.ts';
import { cookiesOf, type Lookup, noSession, RequestSession } from './request-session.ts';

/**
 * Gives requests their sessions. A cookie is decrypted at first use. Redis cannot be asked without
 * waiting, so it is asked ahead of the route, and only for a request that has the cookie.
 */
export class SessionAccess {
  readonly sessions: Sessions;
  readonly #isRemote: boolean;
  readonly #fetched = new WeakMap<FastifyRequest, Lookup>();

  constructor(sessions: Sessions, isRemote: boolean) {
    this.sessions = sessions;
    this.#isRemote = isRemote;
  }

  /** For code, which must not take a session that is out of reach for a visitor who signed out. */
  require(exchange: Exchange): RequestSession {
    const current = this.open(exchange);
    if (current.lookup.failure instanceof ServiceUnavailable) throw current.lookup.failure;
    return current;
  }

  /** For templates, to which such a session is empty. */
  open(exchange: Exchange): RequestSession {
    const { state } = exchange;
    state.session ??= new RequestSession(exchange, this.sessions, this.#lookUp(exchange));
    return state.session;
  }

  stageFor(route: Route): Stage | undefined {
    if (!this.#isRemote || this.#isExcepted(route)) return undefined;
    return (next) => (exchange) => {
      const cookies = cookiesOf(exchange.raw, this.sessions);
      if (cookies.length === 0) return next(exchange);
      return this.#fetch(exchange.raw, cookies).then(() => next(exchange));
    };
  }

  /** A 404 page has the site's layout, which shows who is signed in. Static files need nothing. */
  fetchForUnroutedPages(fastify: FastifyInstance): void {
    if (!this.#isRemote) return;
    fastify.addHook('onRequest', (request, _reply, done) => {
      const { accept, cookie } = request.headers;
      const isPage = cookie && accept?.includes('text/html') && isUnrouted(request);
      if (isPage) void this.#fetch(request, cookiesOf(request, this.sessions)).then(() => done());
      else done();
    });
  }

  async #fetch(request: FastifyRequest, cookies: readonly string[]): Promise<void> {
    try {
      this.#fetched.set(request, { found: await this.sessions.find(cookies) });
    } catch (error) {
      this.#fetched.set(request, { failure: error as Error });
    }
  }

  #lookUp(exchange: Exchange): Lookup {
    const route = exchange.endpoint?.route;
    if (route && this.#isExcepted(route)) return noSession('its route is under session.except');
    const cookies = cookiesOf(exchange.raw, this.sessions);
    if (cookies.length === 0) return {};
    if (!this.#isRemote) return { found: this.sessions.find(cookies) as FoundSession | undefined };
    return this.#fetched.get(exchange.raw) ?? noSession('it ended before it reached a route');
  }

  #isExcepted({ pattern }: Route): boolean {
    const path = `${pattern.source}/`;
    return this.sessions.settings.except.some((start) =>
      path.startsWith(start.replace(/\/?$/, '/')),
    );
  }
}

/** The route of a folder of static files also takes the names that are not there. */
function isUnrouted(request: FastifyRequest): boolean {
  return request.is404 || Reflect.has(request.routeOptions.config, OF_FILES);
}

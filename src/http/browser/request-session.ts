import { parseCookie } from 'cookie';
import type { FastifyRequest } from 'fastify';
import { Session, type SessionState } from '../../session/session.ts';
import type { FoundSession, Sessions } from '../../session/sessions.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { Exchange } from '../exchange.ts';
import { addVary, type HttpResponse, PRIVATE } from '../response.ts';

/** Each costs a decryption, or a read from Redis. */
const MOST_COOKIES = 4;

/** What came of looking for the session of a request. */
export interface Lookup {
  readonly found?: FoundSession;
  /** Why it is not known. It then reads as empty, and cannot be written. */
  readonly failure?: Error;
}

/** The session of one request. It arranges to be saved once there is something to save. */
export class RequestSession implements SessionState {
  readonly session: Session;
  readonly lookup: Lookup;
  contents: SessionState['contents'];
  renewed = false;
  readonly #exchange: Exchange;
  readonly #sessions: Sessions;
  readonly #tokenAtStart: string | undefined;
  #willSave = false;

  constructor(exchange: Exchange, sessions: Sessions, lookup: Lookup) {
    this.session = new Session(this, exchange.runtime.app.synth);
    this.lookup = lookup;
    this.contents = lookup.found?.contents ?? {};
    this.#tokenAtStart = this.contents.token;
    this.#exchange = exchange;
    this.#sessions = sessions;
    // Also for a cookie that has no session behind it, which would keep its owner from cached pages.
    if (!lookup.failure && cookiesOf(exchange.raw, sessions).length > 0) this.onUse();
  }

  get hidesFlash(): boolean {
    return this.#exchange.state.isBackground;
  }

  onUse(): void {
    if (this.lookup.failure) throw this.lookup.failure;
    const { state } = this.#exchange;
    state.reads.notePersonal('the session');
    if (this.#willSave) return;
    this.#willSave = true;
    state.beforeSend((response) => this.#finish(response));
  }

  async #finish(response: HttpResponse): Promise<void> {
    response.headers['cache-control'] ??= PRIVATE;
    addVary(response.headers, 'Cookie');
    try {
      await this.#save(response);
    } catch (error) {
      // The first failure is the one to answer with.
      if (response.status < 500) throw error;
      this.#exchange.raw.log.error({ err: error }, 'The session could not be saved');
    }
  }

  async #save(response: HttpResponse): Promise<void> {
    const exchange = this.#exchange;
    // A form that was rendered with a new token could not be sent unless the token is kept.
    if (exchange.state.isBackground && this.contents.token === this.#tokenAtStart) return;
    const { cookie_name: name, cookie_domain: domain, same_site, secure } = this.#sessions.settings;
    const outcome = await this.#sessions.save(this, this.lookup.found);
    if (outcome === 'keep') return;
    const isHttps = exchange.secure || exchange.runtime.system.url?.startsWith('https:');
    const options = { domain, sameSite: same_site, secure: secure ?? (isHttps || undefined) };
    if (outcome !== 'remove') {
      response.cookie(name, outcome.value, { ...options, maxAge: outcome.maxAge });
    } else if (cookiesOf(exchange.raw, this.#sessions).length > 0) {
      response.clearCookie(name, options);
    }
  }
}

/** A browser sends one of the name for each domain and path that set it, the oldest first. */
export function cookiesOf({ headers }: FastifyRequest, { settings }: Sessions): string[] {
  const name = settings.cookie_name;
  if (!headers.cookie?.includes(name)) return [];
  const pairs = headers.cookie.split(';').filter((pair) => pair.includes(name));
  return pairs.flatMap((pair) => parseCookie(pair)[name] ?? []).slice(0, MOST_COOKIES);
}

export function noSession(reason: string): Lookup {
  return { failure: new NeuronError('E_NO_SESSION', `This request has no session: ${reason}.`) };
}

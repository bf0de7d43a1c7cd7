import { Session, type SessionState } from '../../session/session.ts';
import type { FoundSession, Sessions } from '../../session/sessions.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { Exchange } from '../exchange.ts';
import { addVary, type HttpResponse } from '../response.ts';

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
  #willSave = false;

  constructor(exchange: Exchange, sessions: Sessions, lookup: Lookup) {
    this.session = new Session(this, exchange.runtime.app.synth);
    this.lookup = lookup;
    this.contents = lookup.found?.contents ?? {};
    this.#exchange = exchange;
    this.#sessions = sessions;
    // Also for a cookie that has no session behind it, which would keep its owner from cached pages.
    if (!lookup.failure && cookieOf(exchange, sessions) !== undefined) this.onUse();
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
    response.headers['cache-control'] ??= 'private, no-cache';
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
    const { cookie_name: name, cookie_domain: domain, same_site, secure } = this.#sessions.settings;
    const outcome = await this.#sessions.save(this, this.lookup.found);
    if (outcome === 'keep') return;
    const isHttps = exchange.secure || exchange.runtime.system.url?.startsWith('https:');
    // Browsers refuse these kinds of cookie unless they are Secure.
    const mustBeSecure = same_site === 'none' || /^__(?:Host|Secure)-/.test(name);
    const options = { domain, sameSite: same_site, secure: secure ?? (isHttps || mustBeSecure) };
    if (outcome !== 'remove') {
      response.cookie(name, outcome.value, { ...options, maxAge: outcome.maxAge });
    } else if (cookieOf(exchange, this.#sessions) !== undefined) {
      response.clearCookie(name, options);
    }
  }
}

export function cookieOf(exchange: Exchange, { settings }: Sessions): string | undefined {
  const name = settings.cookie_name;
  return exchange.raw.headers.cookie?.includes(name) ? exchange.cookies[name] : undefined;
}

export function noSession(reason: string): Lookup {
  return { failure: new NeuronError('E_NO_SESSION', `This request has no session: ${reason}.`) };
}

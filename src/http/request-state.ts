import { Reads } from '../cache/reads.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import type { RequestSession } from './browser/request-session.ts';
import type { Exchange } from './exchange.ts';
import type { Body } from './input/body.ts';
import type { FormOffers } from './records/form-offers.ts';
import type { HttpResponse } from './response.ts';

type FinishingStep = (response: HttpResponse) => MaybePromise<void>;
type Cleanup = () => MaybePromise<void>;

/** What lasts as long as a request does, whichever fork of its exchange is at work. */
export class RequestState {
  readonly reads = new Reads();
  /** The exchange that `request` shows. */
  current: Exchange;
  /** Undefined until it is asked for. */
  session: RequestSession | undefined;
  bodyInTransit: Promise<Body> | undefined;
  /** Undefined until a form has a field that refers to rows. */
  offers: FormOffers | undefined;
  /** A filter of the application has seen the request, so the answer may be for one visitor. */
  isFiltered = false;
  /** A script made the request, so it must leave the visitor's session as it is. */
  isBackground = false;
  skipsPageCache = false;
  /** Set while an error is on its way through Fastify's hooks. */
  answerRaised: (() => Promise<void>) | undefined;
  /** The response that Fastify was last given. */
  handedOver: HttpResponse | undefined;
  #finishingSteps: FinishingStep[] | undefined;
  #cleanups: Cleanup[] | undefined;

  constructor(exchange: Exchange) {
    this.current = exchange;
  }

  /** Adds a step that finishes any response, an error too, just before it is sent. */
  beforeSend(step: FinishingStep): void {
    this.#finishingSteps = [...(this.#finishingSteps ?? []), step];
  }

  /** Adds a step for when the handler has ended and the response is sent or abandoned. */
  afterSend(cleanup: Cleanup): void {
    this.#cleanups = [...(this.#cleanups ?? []), cleanup];
  }

  get needsFinishing(): boolean {
    return this.#finishingSteps !== undefined;
  }

  get needsCleaning(): boolean {
    return this.#cleanups !== undefined;
  }

  /** No step runs twice, so one that fails does not fail the error response too. */
  async finish(response: HttpResponse): Promise<void> {
    const steps = this.#finishingSteps ?? [];
    this.#finishingSteps = undefined;
    for (const step of steps) await step(response);
  }

  async cleanUp(): Promise<void> {
    for (const cleanup of this.#cleanups?.splice(0) ?? []) {
      try {
        await cleanup();
      } catch (error) {
        this.current.raw.log.warn({ err: error }, 'Cleaning up after the request failed');
      }
    }
  }
}

import type { OutgoingHttpHeaders } from 'node:http';
import type { LightMyRequestResponse } from 'fastify';
import { NeuronError } from '../support/errors/neuron-error.ts';

/** What the application answered. */
export class TestResponse {
  readonly status: number;
  /** By their names in lower case. */
  readonly headers: Readonly<OutgoingHttpHeaders>;
  readonly text: string;
  readonly #bytes: Buffer;
  readonly #visit: (location: string) => Promise<TestResponse>;

  constructor(raw: LightMyRequestResponse, visit: (location: string) => Promise<TestResponse>) {
    this.status = raw.statusCode;
    this.headers = raw.headers;
    this.text = raw.payload;
    this.#bytes = raw.rawPayload;
    this.#visit = visit;
  }

  get bytes(): Buffer {
    return this.#bytes;
  }

  json<T = unknown>(): T {
    try {
      return JSON.parse(this.text);
    } catch (cause) {
      throw new NeuronError('E_TEST', `The response is not JSON. ${this.#summary}`, { cause });
    }
  }

  /** Goes where `Location` points, as a browser does after a redirect. */
  async follow(): Promise<TestResponse> {
    const { location } = this.headers;
    if (location) return this.#visit(location);
    throw new NeuronError('E_TEST', `The response has no Location to follow. ${this.#summary}`);
  }

  get #summary(): string {
    return `Its status is ${this.status}, and it starts with: ${this.text.slice(0, 200)}`;
  }
}

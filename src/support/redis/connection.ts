import { startDeadline } from '../deadline.ts';
import { messageOf, NeuronError } from '../errors/neuron-error.ts';
import type { Logger } from '../logging/logger.ts';
import { Outage } from '../logging/outage.ts';
import { mastersOf, type RedisClient } from './client.ts';

const HEARTBEAT_MS = 500;
const LONGEST_PAUSE_MS = 30_000;
/** Replies which say that this server cannot serve now, whatever the command. */
const SERVER_TROUBLE = /^(?:READONLY|LOADING|CLUSTERDOWN|MASTERDOWN|BUSY|NOAUTH)\b/;

interface ConnectionOptions {
  readonly name: string;
  readonly timeout: number;
  readonly log?: Logger;
  createClient(): RedisClient;
  /** Runs on each new client, before it counts as available. */
  prepare?(client: RedisClient): Promise<unknown>;
}

/**
 * One Redis behind a circuit breaker. A closed socket or one unanswered command fails all that are
 * waiting, and all that follow fail at once, until a new client connects in the background.
 */
export class RedisConnection {
  readonly #options: ConnectionOptions;
  readonly #outage: Outage;
  readonly #waiting = new Set<(error: Error) => void>();
  readonly #subscribers: RedisConnection[] = [];
  #client: RedisClient | undefined;
  #ready = false;
  #cause = 'not connected yet';
  #heartbeat: NodeJS.Timeout | undefined;
  #pause = HEARTBEAT_MS;
  #closed = false;

  /** Settles after the first attempt to connect, whether that worked or not. */
  static async open(options: ConnectionOptions): Promise<RedisConnection> {
    const connection = new RedisConnection(options);
    await connection.#beat();
    return connection;
  }

  private constructor(options: ConnectionOptions) {
    this.#options = options;
    this.#outage = new Outage(options.log, options.name);
  }

  get available(): boolean {
    return this.#ready;
  }

  /** Runs commands within one timeout. Rejects with E_REDIS_UNAVAILABLE while Redis is lost. */
  run<T>(commands: (client: RedisClient) => Promise<T>): Promise<T> {
    const client = this.#client;
    if (!client || !this.#ready) return Promise.reject(this.#unavailable());
    return this.#watch(client, commands);
  }

  /** Listens on a socket of its own, and again after each outage. What is sent meanwhile is lost. */
  async subscribe(channel: string, listener: (message: string) => void): Promise<void> {
    const { name, log } = this.#options;
    const refusal = new Outage(log, `The channel "${channel}" of ${name}`);
    const prepare = async (client: RedisClient): Promise<void> => {
      client.on('message', (_channel: string, message: string) => listener(message));
      try {
        await client.subscribe(channel);
        refusal.end();
        subscriber.#pause = HEARTBEAT_MS;
      } catch (error) {
        // An outage is logged by the main connection. Missing rights last until somebody grants them.
        if (isAboutTheCommand(error)) {
          refusal.begin(error);
          subscriber.#pause = Math.min(subscriber.#pause * 2, LONGEST_PAUSE_MS);
        }
        throw error;
      }
    };
    const subscriber = new RedisConnection({ ...this.#options, log: undefined, prepare });
    this.#subscribers.push(subscriber);
    const firstAttempt = subscriber.#beat();
    if (this.#ready) await firstAttempt;
  }

  /** Rejects unless Redis answers, and every channel is being listened to. */
  async check(): Promise<void> {
    await Promise.all([this, ...this.#subscribers].map((connection) => connection.run(pingAll)));
  }

  /** Lets the commands in flight finish, then disconnects for good. */
  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#heartbeat);
    await Promise.all(this.#subscribers.map((subscriber) => subscriber.close()));
    if (this.#waiting.size > 0) await this.run(pingAll).catch(() => {});
    if (this.#client) this.#lose(this.#client, 'the connection was closed');
  }

  async #beat(): Promise<void> {
    // `#watch` has dealt with a failure that matters.
    await (this.#ready ? this.run(pingAll) : this.#connect()).catch(() => {});
    if (!this.#closed) this.#heartbeat = setTimeout(() => this.#beat(), this.#pause).unref();
  }

  async #connect(): Promise<void> {
    const client = this.#options.createClient();
    this.#client = client;
    client.on('error', (error: unknown) => this.#lose(client, error));
    client.on('close', () => this.#lose(client, 'the connection closed'));
    try {
      await this.#watch(client, async () => {
        await client.connect();
        await pingAll(client);
        await this.#options.prepare?.(client);
      });
    } catch (error) {
      this.#lose(client, error);
    }
    if (this.#client !== client) return;
    this.#ready = true;
    this.#outage.end();
  }

  async #watch<T>(client: RedisClient, commands: (client: RedisClient) => Promise<T>): Promise<T> {
    const { timeout } = this.#options;
    const cancel = startDeadline(timeout, () => this.#lose(client, `no answer in ${timeout} ms`));
    let abort: (error: Error) => void = () => {};
    try {
      return await new Promise<T>((resolve, reject) => {
        abort = reject;
        this.#waiting.add(abort);
        commands(client).then(resolve, reject);
      });
    } catch (error) {
      if (this.#client === client && isAboutTheCommand(error)) throw error;
      this.#lose(client, error);
      throw this.#unavailable();
    } finally {
      cancel();
      this.#waiting.delete(abort);
    }
  }

  #lose(client: RedisClient, cause: unknown): void {
    if (this.#client !== client) return;
    this.#client = undefined;
    this.#ready = false;
    this.#cause = messageOf(cause);
    if (!this.#closed) this.#outage.begin(cause);
    const error = this.#unavailable();
    for (const abort of this.#waiting) abort(error);
    client.disconnect();
  }

  #unavailable(): NeuronError {
    const message = `${this.#options.name} is unavailable: ${this.#cause}`;
    return new NeuronError('E_REDIS_UNAVAILABLE', message);
  }
}

function pingAll(client: RedisClient): Promise<unknown> {
  return Promise.all(mastersOf(client).map((master) => master.ping()));
}

function isAboutTheCommand(error: unknown): boolean {
  if (error instanceof TypeError) return true;
  return (
    error instanceof Error && error.name === 'ReplyError' && !SERVER_TROUBLE.test(error.message)
  );
}

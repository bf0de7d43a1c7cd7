import type { ServerResponse } from 'node:http';
import { Server as NetServer, type Socket } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';

const GRACE_MS = 200;
const SWEEP_MS = 25;
const LULL_MS = 50;
const MOST_LULLS = 10;
/** For the client of an event stream or a WebSocket to take its end. */
const FAREWELL_MS = 1000;
/** Of the shutdown timeout. The rest is kept for the shutdown steps. */
const DOWNLOAD_SHARE = 0.8;

/** Node has no public way from a socket to its response, or to learn that it was upgraded. */
type HttpSocket = Socket & { _httpMessage?: ServerResponse | null; parser?: object | null };

/** Stops a server without dropping a request that it has accepted, and without waiting for ever. */
export class Drain {
  readonly #fastify: FastifyInstance;
  readonly #sockets = new Set<HttpSocket>();
  readonly #streams = new Map<ServerResponse, (() => void) | undefined>();
  #hasBegun = false;
  #isClosed = false;
  #stoppingSince = 0;

  constructor(fastify: FastifyInstance, stopping: AbortSignal) {
    this.#fastify = fastify;
    stopping.addEventListener('abort', () => {
      this.#stoppingSince = performance.now();
    });
    fastify.server.on('connection', (socket) => {
      this.#sockets.add(socket);
      socket.once('close', () => this.#sockets.delete(socket));
    });
  }

  /** From then on, each response closes its connection. */
  get hasBegun(): boolean {
    return this.#hasBegun;
  }

  /** Notes a response that streams. `end` is for one that would never end by itself. */
  watch(response: ServerResponse, end?: () => void): void {
    if (response.destroyed) return;
    this.#streams.set(response, end);
    response.once('close', () => this.#streams.delete(response));
    if (this.#isClosed) end?.();
  }

  /** `timeout` is the seconds that the whole shutdown may take. */
  async run(timeout: number): Promise<void> {
    const { server } = this.#fastify;
    this.#hasBegun = true;
    if (server.listening) await takeWaitingConnections(server);
    // The HTTP server's own close() would at once cut connections on which a request is under way
    // but not yet read. They get a moment, in which each response tells its client to leave.
    if (server.listening) NetServer.prototype.close.call(server);
    // Only now, or their clients would come straight back.
    this.#isClosed = true;
    for (const end of this.#streams.values()) end?.();
    for (let waited = 0; this.#sockets.size > 0 && waited < GRACE_MS; waited += SWEEP_MS) {
      await sleep(SWEEP_MS);
    }
    // Fastify first lets its plugins close their connections, and then waits for all to be gone.
    await Promise.all([this.#fastify.close(), this.#sweep(timeout)]);
  }

  async #sweep(timeout: number): Promise<void> {
    const downloadsEnd = this.#stoppingSince + timeout * 1000 * DOWNLOAD_SHARE;
    const farewellsEnd = Math.min(performance.now() + FAREWELL_MS, downloadsEnd);
    while (this.#sockets.size > 0) {
      this.#fastify.server.closeIdleConnections();
      const now = performance.now();
      for (const socket of this.#sockets) {
        const kind = this.#kindOf(socket);
        if (kind === 'unused' || (kind === 'endless' && now > farewellsEnd)) socket.destroy();
        if (kind !== 'download' || now <= downloadsEnd) continue;
        this.#fastify.log.warn('A response was cut short, to stop within server.shutdown_timeout');
        socket.destroy();
      }
      await sleep(SWEEP_MS);
    }
  }

  #kindOf(socket: HttpSocket): 'unused' | 'endless' | 'download' | 'request' {
    const { bytesRead, parser, _httpMessage: response } = socket;
    // Node does not count as idle a connection that a browser opened in advance.
    if (bytesRead === 0) return 'unused';
    if (parser === null || (response && this.#streams.get(response))) return 'endless';
    return response && (response.headersSent || this.#streams.has(response))
      ? 'download'
      : 'request';
  }
}

/**
 * Closing the port resets the connections that queue in the kernel or the supervisor, whose clients
 * may have sent their requests long ago. So it stays open until a lull, or for a bounded time.
 */
async function takeWaitingConnections(server: NetServer): Promise<void> {
  let hasArrivals = true;
  const note = (): void => {
    hasArrivals = true;
  };
  server.on('connection', note);
  for (let tries = 0; hasArrivals && tries < MOST_LULLS; tries++) {
    hasArrivals = false;
    await sleep(LULL_MS);
    // After a stall, the timer fires before the event loop has looked for connections.
    await nextTurn();
  }
  server.off('connection', note);
}

import { Server as NetServer, type Socket } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';

const GRACE_MS = 200;
const SWEEP_MS = 25;
const LULL_MS = 50;
const MOST_LULLS = 10;

/** Stops a server without dropping a request that it has accepted. */
export class Drain {
  readonly #fastify: FastifyInstance;
  readonly #sockets = new Set<Socket>();
  #hasBegun = false;

  constructor(fastify: FastifyInstance) {
    this.#fastify = fastify;
    fastify.server.on('connection', (socket) => {
      this.#sockets.add(socket);
      socket.once('close', () => this.#sockets.delete(socket));
    });
  }

  /** From then on, each response closes its connection. */
  get hasBegun(): boolean {
    return this.#hasBegun;
  }

  async run(): Promise<void> {
    const { server } = this.#fastify;
    this.#hasBegun = true;
    if (server.listening) await takeWaitingConnections(server);
    // The HTTP server's own close() would at once cut connections on which a request is under way
    // but not yet read. They get a moment, in which each response tells its client to leave.
    if (server.listening) NetServer.prototype.close.call(server);
    for (let waited = 0; this.#sockets.size > 0; waited += SWEEP_MS) {
      await sleep(SWEEP_MS);
      if (waited < GRACE_MS) continue;
      server.closeIdleConnections();
      // Node does not count as idle a connection that a browser opened in advance.
      for (const socket of this.#sockets) if (socket.bytesRead === 0) socket.destroy();
    }
    await this.#fastify.close();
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

import { EventEmitter, once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, printTable, whole } from '../harness/report.js';

const STREAMS = 10_000;
const AT_ONCE = 200;
const EVENTS = 15;
const PAUSE_MS = 330;
const PATIENCE_MS = 30_000;

export async function live(stage) {
  const rows = [];
  for (const [name, driver] of [
    ['Files', { LIVE_PATH: join(stage.folder, 'live-journal') }],
    ['Redis', { LIVE_DRIVER: 'redis', LIVE_REDIS_URL: await stage.redis() }],
  ]) {
    const env = { ...driver, RATE_LIMIT_ENABLED: false, NODE_OPTIONS: '--expose-gc' };
    const [holder, publisher] = [await stage.neuron(env, 'live'), await stage.neuron(env, 'live')];
    rows.push([name, ...(await measure(holder, publisher))]);
    await Promise.all([holder.stop(), publisher.stop()]);
  }
  const heading = ['Heap, kB each', 'Resident, kB each', 'Reaches all, ms', 'Slowest, ms'];
  printTable([`${whole(STREAMS)} streams`, ...heading], rows);
}

async function measure(holder, publisher) {
  const memory = async () => (await fetch(`${holder.url}/memory`)).json();
  const crowd = new Crowd(new URL(holder.url));
  try {
    const before = await memory();
    while (crowd.size < STREAMS) await crowd.grow(AT_ONCE);
    const after = await memory();
    const each = (kind) => ((after[kind] - before[kind]) / STREAMS / 1000).toFixed(1);

    const delays = [];
    while (delays.length < EVENTS) {
      await sleep(PAUSE_MS);
      const start = performance.now();
      await Promise.all([crowd.reached(), fetch(`${publisher.url}/rooms/1`, { method: 'POST' })]);
      delays.push(performance.now() - start);
    }
    return [each('heapUsed'), each('rss'), whole(median(delays)), whole(Math.max(...delays))];
  } finally {
    crowd.leave();
  }
}

/** Bare sockets, so that the clients take little of the time that is measured. */
class Crowd extends EventEmitter {
  #url;
  #sockets = [];
  #waiting = new Set();

  constructor(url) {
    super();
    this.#url = url;
  }

  get size() {
    return this.#sockets.length;
  }

  grow(count) {
    return Promise.all(Array.from({ length: count }, () => this.#join()));
  }

  /** Resolves once every stream has had the next event. */
  reached() {
    this.#waiting = new Set(this.#sockets);
    return once(this, 'reached', { signal: AbortSignal.timeout(PATIENCE_MS) });
  }

  leave() {
    for (const socket of this.#sockets) socket.destroy();
  }

  async #join() {
    const { port, hostname, host } = this.#url;
    const socket = connect(port, hostname);
    this.#sockets.push(socket);
    socket.write(
      `GET /rooms/1/events HTTP/1.1\r\nHost: ${host}\r\nAccept: text/event-stream\r\n\r\n`,
    );
    const [head] = await once(socket, 'data', { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (!head.includes('HTTP/1.1 200')) throw new Error(`A stream was refused:\n${head}`);
    socket.on('data', (bytes) => {
      if (!bytes.includes('data: {') || !this.#waiting.delete(socket)) return;
      if (this.#waiting.size === 0) this.emit('reached');
    });
  }
}

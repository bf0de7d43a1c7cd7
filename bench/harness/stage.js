import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { answerOf } from './compare.js';
import { LOAD_CORE } from './load.js';
import { freePort, startProgram } from './server.js';

const BENCH = fileURLToPath(new URL('..', import.meta.url));

/** The servers of one suite. They run from a copy, so that no cache outlives the suite. */
export class Stage {
  #programs = [];
  #headers;

  constructor(node) {
    this.node = node;
    mkdirSync(join(BENCH, 'scratch'), { recursive: true });
    this.folder = mkdtempSync(join(BENCH, 'scratch', 'run-'));
    cpSync(join(BENCH, 'servers'), this.folder, { recursive: true });
  }

  write(name, text) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
  }

  /** Our side, with default settings but for `env`, and with cache folders of its own. */
  neuron(env = {}, app = 'neuron') {
    const own = join(this.folder, `data-${this.#programs.length}`);
    return this.#node(`${app}/index.js`, {
      CACHE_PATH: `${own}/cache`,
      RATE_LIMIT_FILE_PATH: `${own}/limits`,
      RATE_LIMIT_ENABLED: true,
      RATE_LIMIT_REQUESTS: 1e9,
      ...env,
    });
  }

  async peer(name, env = {}) {
    return this.#node(`${name}.js`, { SECURITY_HEADERS: await this.securityHeaders(), ...env });
  }

  /** Redis shares the core of the load generator. */
  async redis() {
    const port = await freePort();
    const command = [
      'redis-server',
      '--bind',
      '127.0.0.1',
      '--port',
      port,
      '--save',
      '',
      '--dir',
      this.folder,
    ];
    this.#programs.push(await startProgram(command, { port, core: LOAD_CORE }));
    return `redis://127.0.0.1:${port}`;
  }

  async securityHeaders() {
    if (!this.#headers) {
      const server = await this.neuron();
      const { headers } = await answerOf({ server, path: '/users/1' });
      await server.stop();
      this.#headers = JSON.stringify({ ...headers, 'content-type': undefined });
    }
    return this.#headers;
  }

  async close() {
    for (const program of this.#programs.toReversed()) await program.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  async #node(script, env) {
    const program = await startProgram([this.node, join(this.folder, script)], {
      port: await freePort(),
      env,
    });
    this.#programs.push(program);
    return program;
  }
}

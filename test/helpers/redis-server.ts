import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { type RedisSettings, redisKeys } from '../../src/config/sections/redis.ts';
import { findProgram, freePort } from './machine.ts';

const program = findProgram('redis-server');

export const hasRedis = program !== undefined;

/** A redis-server of the test's own, on a free port of loopback. */
export class RedisServer {
  readonly port: number;
  readonly url: string;
  readonly #folder = mkdtempSync(join(tmpdir(), 'neuron-redis-'));
  readonly #flags: string[];
  #process: ChildProcess | undefined;

  /** For `beforeAll`; call `stop` afterwards. `config` holds lines of redis.conf. */
  static async start(config: string[] = [], flags: string[] = []) {
    const server = new RedisServer(await freePort(), config, flags);
    await server.restart();
    return server;
  }

  private constructor(port: number, config: string[], flags: string[]) {
    this.port = port;
    this.url = `redis://127.0.0.1:${port}`;
    this.#flags = flags;
    const lines = [`port ${port}`, 'bind 127.0.0.1', `dir "${this.#folder}"`, ...config];
    writeFileSync(join(this.#folder, 'redis.conf'), `${lines.join('\n')}\n`);
  }

  /** Every `redis_*` setting, pointing at this server. */
  settings(overrides: Partial<RedisSettings> = {}): RedisSettings {
    const defaults = Object.entries(redisKeys('test_')).map(([key, each]) => [key, each.default]);
    return { ...Object.fromEntries(defaults), redis_port: this.port, ...overrides };
  }

  /** Runs a command through redis-cli, and gives what it printed. */
  async command(...words: (string | number)[]) {
    const args = ['-h', '127.0.0.1', '-p', this.port, ...words].map(String);
    return (await promisify(execFile)('redis-cli', args)).stdout.trim();
  }

  /** Starts it again on the same port: empty, or with what `command('save')` kept. */
  async restart() {
    await this.kill();
    const args = [join(this.#folder, 'redis.conf'), ...this.#flags];
    const child = spawn(program!, args, { stdio: ['ignore', 'pipe', 'inherit'] });
    this.#process = child;
    let output = '';
    await new Promise<void>((resolve, reject) => {
      child.once('exit', () => reject(new Error(`redis-server did not start:\n${output}`)));
      child.stdout.on('data', (chunk) => {
        output += chunk;
        if (/ready to accept connections|Sentinel ID is/i.test(output)) resolve();
      });
    });
  }

  /** It goes on accepting connections, and answers nothing. */
  pause() {
    this.#process?.kill('SIGSTOP');
  }

  resume() {
    this.#process?.kill('SIGCONT');
  }

  async kill() {
    const child = this.#process;
    this.#process = undefined;
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }

  async stop() {
    await this.kill();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}

/** A server that is stopped after the current test. */
export async function startRedis(config: string[] = [], flags: string[] = []) {
  const server = await RedisServer.start(config, flags);
  onTestFinished(() => server.stop());
  return server;
}

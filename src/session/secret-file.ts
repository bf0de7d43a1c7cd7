import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, messageOf, NeuronError } from '../support/errors/neuron-error.ts';
import { displayPath } from '../support/errors/problems.ts';
import type { Logger } from '../support/logging/logger.ts';
import type { SecretSource } from './cookie-store.ts';

const ADVICE = 'Set session.secret (SESSION_SECRET)';

export function newSecret(): string {
  return randomBytes(32).toString('hex');
}

/** The secret of an application that sets none. It is made when the first session is written. */
export class SecretFile implements SecretSource {
  readonly #path: string;
  readonly #log: Logger;
  #secret: string | undefined;

  constructor(basePath: string, log: Logger) {
    this.#path = join(basePath, 'storage', 'session', 'secret');
    this.#log = log;
  }

  find(): string | undefined {
    return this.#secret ?? (existsSync(this.#path) ? this.obtain() : undefined);
  }

  obtain(): string {
    if (this.#secret !== undefined) return this.#secret;
    const file = displayPath(this.#path);
    try {
      if (!existsSync(this.#path)) this.#create();
      const secret = readFileSync(this.#path, 'utf8').trim();
      if (secret.length < 32) throw new Error('it has fewer than 32 characters');
      this.#secret = secret;
    } catch (cause) {
      const message = `The session secret cannot be kept in ${file}: ${messageOf(cause)}. ${ADVICE}.`;
      throw new NeuronError('E_SESSION_SECRET', message, { cause });
    }
    this.#log.warn(
      `Sessions use the secret generated in ${file}. ${ADVICE} if several hosts serve this application, or if a deploy replaces that folder.`,
    );
    return this.#secret;
  }

  /** A link appears whole or not at all, and never replaces that of a faster worker. */
  #create(): void {
    const folder = dirname(this.#path);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, '.gitignore'), '*\n');
    const draft = `${this.#path}.${randomBytes(8).toString('hex')}`;
    try {
      writeFileSync(draft, `${newSecret()}\n`, { mode: 0o600, flag: 'wx', flush: true });
      linkSync(draft, this.#path);
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    } finally {
      rmSync(draft, { force: true });
    }
  }
}

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Application, currentTenant, type Request, type UploadedFile } from 'neuron-mvc';
import type { UploadKeeper } from 'neuron-mvc/plugin';
import { writeData } from './data.ts';
import { UPLOADS } from './paths.ts';
import type { FilesHost } from './settings.ts';
import { olderThan, type Store } from './stores/store.ts';
import { Tickets } from './tickets.ts';

interface Receipt {
  readonly path: string;
  readonly name: string;
  readonly sender: string;
  readonly tenant: string;
}

/** In the session, which ties a kept upload to one browser until it signs out. */
const SENDER = '_uploader';
const LEAST_PAUSE = 60;

/** The uploads of failed forms, in the store, so that any host can take the next attempt. */
export class KeptUploads implements UploadKeeper {
  readonly #store: Store;
  readonly #receipts: Tickets<Receipt>;
  readonly #lifetime: number;
  readonly #allowance: number;
  #period = { endsAt: 0, bytes: 0 };

  constructor(store: Store, { settings, cipher }: FilesHost) {
    this.#store = store;
    this.#receipts = new Tickets(cipher('upload'));
    this.#lifetime = settings.keep_uploads_for;
    this.#allowance = settings.max_kept_size;
  }

  async keep(file: UploadedFile, { session, log }: Request): Promise<string | undefined> {
    if (!this.#spend(file.size)) {
      log.warn('The upload of a failed form was not kept, because of files.max_kept_size.');
      return undefined;
    }
    const sender = String(session.get(SENDER) ?? randomUUID());
    session.set(SENDER, sender);
    const path = `${UPLOADS}/${randomUUID()}`;
    await writeData(this.#store, () => path, file);
    const receipt = { path, name: file.name, sender, tenant: tenantNow() };
    return this.#receipts.issue(receipt, this.#lifetime);
  }

  async claim(token: string, { session }: Request): ReturnType<UploadKeeper['claim']> {
    const receipt = this.#receipts.redeem(token);
    if (!receipt || receipt.sender !== session.get(SENDER) || receipt.tenant !== tenantNow())
      return undefined;
    const { path, name } = receipt;
    const found = await this.#store.stat(path);
    const open = () => this.#store.read(path);
    return found && { name, size: found.size, open, discard: () => this.#store.remove(path) };
  }

  async expireUntilStopped({ stopping: signal, log }: Application): Promise<void> {
    const pause = Math.max(this.#lifetime / 4, LEAST_PAUSE) * 1000;
    while (await sleep(pause, true, { signal, ref: false }).catch(() => false)) {
      try {
        for await (const path of olderThan(this.#store, UPLOADS, this.#lifetime)) {
          if (signal.aborted) return;
          await this.#store.remove(path);
        }
      } catch (err) {
        log.warn({ err }, 'Expired uploads could not be removed.');
      }
    }
  }

  /** Anybody can fail a form, so what that may cost has a bound. */
  #spend(size: number): boolean {
    const now = Date.now();
    if (now >= this.#period.endsAt)
      this.#period = { endsAt: now + this.#lifetime * 1000, bytes: 0 };
    // An empty file takes a block too.
    const bytes = this.#period.bytes + Math.max(size, 4096);
    if (bytes > this.#allowance) return false;
    this.#period.bytes = bytes;
    return true;
  }
}

function tenantNow(): string {
  return String(currentTenant() ?? '');
}

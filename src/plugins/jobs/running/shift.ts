import type { Claim, Outcome } from '../drivers/driver.ts';
import { Attempt } from './attempt.ts';
import type { Runner } from './runner.ts';

interface Lease {
  readonly attempt: Attempt;
  renewedAt: number;
}

/** The jobs that one process is running. It keeps their leases, and cuts them short if it must. */
export class Shift<C extends Claim> {
  readonly #runner: Runner;
  readonly #leaseMs: number;
  readonly #renew: (claims: C[]) => Promise<C[]>;
  readonly #leases = new Map<C, Lease>();
  readonly #heartbeat: NodeJS.Timeout;
  #isRenewing = false;
  #isHandingBack = false;

  constructor(runner: Runner, leaseMs: number, renew: (claims: C[]) => Promise<C[]>) {
    this.#runner = runner;
    this.#leaseMs = leaseMs;
    this.#renew = renew;
    this.#heartbeat = setInterval(() => this.#beat(), leaseMs / 4);
  }

  get isIdle(): boolean {
    return this.#leases.size === 0;
  }

  /** Never rejects. */
  async run(claim: C): Promise<Outcome> {
    const attempt = new Attempt();
    this.#leases.set(claim, { attempt, renewedAt: performance.now() });
    if (this.#isHandingBack) this.handBack();
    const outcome = await this.#runner.run(claim, attempt);
    this.#leases.delete(claim);
    return outcome;
  }

  handBack(): void {
    this.#isHandingBack = true;
    for (const { attempt } of this.#leases.values()) {
      attempt.interrupt('shutdown', 'The worker is stopping, and hands the job back.');
    }
  }

  end(): void {
    clearInterval(this.#heartbeat);
  }

  async #beat(): Promise<void> {
    if (this.#isRenewing) return this.#abandonExpired();
    const held = new Map(this.#leases);
    if (held.size === 0) return;
    const renewedAt = performance.now();
    this.#isRenewing = true;
    try {
      for (const lost of await this.#renew([...held.keys()])) held.get(lost)?.attempt.loseLease();
      for (const lease of held.values()) lease.renewedAt = renewedAt;
    } catch {
      // The loops that claim jobs log the outage.
      this.#abandonExpired();
    } finally {
      this.#isRenewing = false;
    }
  }

  /** A worker that is cut off cannot be told that its leases have ended. */
  #abandonExpired(): void {
    for (const { attempt, renewedAt } of this.#leases.values()) {
      if (performance.now() - renewedAt >= this.#leaseMs) attempt.loseLease();
    }
  }
}

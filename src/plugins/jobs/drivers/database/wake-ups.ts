import { sql } from 'kysely';
import { afterCommit } from 'neuron-mvc';
import { Alarm } from '../../running/alarm.ts';
import { Batcher } from '../../running/batcher.ts';
import type { Statements } from '../../statements.ts';

const CHANNEL = 'neuron_jobs';

/** Tells idle workers of a job: those of this process, and on PostgreSQL all. Polling covers a loss. */
export class WakeUps {
  readonly #db: Statements;
  readonly #alarms = new Map<string, Alarm>();
  // PostgreSQL commits one at a time the transactions that notify, so the application's do not.
  readonly #notices = new Batcher<string>(async (queues) => {
    const names = [...new Set(queues)].join(' ');
    await this.#db.rows(sql`select pg_notify(${CHANNEL}, ${names})`);
  });

  constructor(db: Statements) {
    this.#db = db;
  }

  alarmOf(queue: string): Alarm {
    const alarm = this.#alarms.get(queue) ?? new Alarm();
    this.#alarms.set(queue, alarm);
    return alarm;
  }

  announce(queue: string): Promise<void> {
    const { database } = this.#db;
    return database.scope(() =>
      afterCommit(() => {
        this.#alarms.get(queue)?.ring();
        if (database.dialect === 'postgres') void this.#notices.add(queue);
      }),
    );
  }

  /** Gives the function that ends it. */
  listen(): () => Promise<void> {
    return this.#db.database.listen(CHANNEL, (names) => {
      for (const queue of names.split(' ')) this.#alarms.get(queue)?.ring();
    });
  }

  close(): Promise<void> {
    return this.#notices.drain();
  }
}

import type { Crowd } from './crowd.ts';
import type { Entry } from './journal.ts';
import type { Lifetime } from './lifetime.ts';
import type { Site } from './visitor.ts';

export interface Scene extends Site {
  readonly crowd: Crowd;
  readonly lifetime: Lifetime;
}

export interface Phase {
  readonly name: string;
  /** The failures that this fault explains. */
  readonly explains: readonly Entry['status'][];
  /** How many workers it ends. */
  readonly deaths?: number;
  /** Causes the fault, and resolves once the cause is gone. */
  strike(scene: Scene): Promise<void>;
}

const OUTAGE_MS = 2000;
const SLOW_CLIENT_MS = 1000;
const EXIT_MS = 15_000;

export const PHASES: readonly Phase[] = [
  { name: 'No fault', explains: [], strike: ({ lifetime }) => lifetime.pause(OUTAGE_MS) },
  {
    name: 'A worker gets SIGKILL',
    explains: ['cut'],
    deaths: 1,
    async strike({ deployment, lifetime }) {
      const [instance] = deployment.instances;
      instance.killWorker();
      await lifetime.until(() => instance.deaths > 0, EXIT_MS);
    },
  },
  {
    name: 'Redis is killed, and returns empty',
    explains: [503],
    async strike(scene) {
      await killRedis(scene);
      for (const member of scene.crowd.members) member.expectSignOut();
      await scene.deployment.redis.restart();
    },
  },
  {
    name: 'Redis is killed, and returns with old data',
    explains: [503],
    async strike(scene) {
      const { redis } = scene.deployment;
      await redis.command('save');
      await scene.lifetime.pause(OUTAGE_MS / 2);
      await killRedis(scene);
      await redis.restart();
    },
  },
  {
    name: 'PostgreSQL restarts',
    explains: [503],
    async strike({ deployment: { postgres }, lifetime }) {
      await postgres.stop();
      await lifetime.pause(OUTAGE_MS);
      await postgres.start();
    },
  },
  { name: 'An instance gets SIGTERM', explains: ['refused', 'cut'], deaths: 2, strike: terminate },
];

async function killRedis({ deployment, lifetime }: Scene): Promise<void> {
  deployment.isRedisDisturbed = true;
  await deployment.redis.kill();
  await lifetime.pause(OUTAGE_MS);
}

/** The instance stays in rotation until it has gone, as under a balancer that was not told. */
async function terminate({ deployment, crowd, journal, lifetime }: Scene): Promise<void> {
  const [leaving, staying] = deployment.instances;
  const firstEntry = journal.entries.length;

  // Slow clients make sure that there are requests to drop: their bodies end after the signal.
  const midway = () => lifetime.pause(2 * SLOW_CLIENT_MS);
  const slow = crowd.members.map((member) => member.publish({ port: leaving.port, midway }));
  await lifetime.pause(SLOW_CLIENT_MS);
  const signalledAt = performance.now();
  leaving.terminate();
  await lifetime.until(() => leaving.ending !== undefined, EXIT_MS);
  deployment.rotation = [staying];
  await Promise.all(slow);

  if (leaving.ending !== 0) {
    journal.violate('drain', `the instance ended with ${leaving.ending ?? 'nothing: it runs on'}`);
  }
  for (const { request, status, succeeded, sentAt, write } of journal.entries.slice(firstEntry)) {
    if (succeeded) continue;
    if (write) journal.turnedAway.add(write);
    if (sentAt !== undefined && sentAt < signalledAt) {
      const lead = Math.round(signalledAt - sentAt);
      journal.violate('drain', `${request}, sent ${lead} ms before the signal: ${status}`);
    }
  }
}

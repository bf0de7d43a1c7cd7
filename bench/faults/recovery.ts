import { WORKERS } from './instance.ts';
import type { Scene } from './phases.ts';
import { type Answer, send } from './send.ts';

const PATIENCE_MS = 20_000;
/** Recovery counts once this many requests in a row have succeeded, over at least this long. */
const CALM = { requests: 200, ms: 1500 };

type Sign = (scene: Scene) => boolean | Promise<boolean>;

const SIGNS_OF_HEALTH: Record<string, Sign> = {
  'every worker listens': ({ deployment }) =>
    deployment.rotation.every(({ workers }) => workers.length === WORKERS),
  'every worker is ready': async (scene) =>
    (await askEveryWorker(scene, '/up/ready')).every(({ status }) => status === 200),
  'every worker serves from the page cache': async (scene) =>
    (await askEveryWorker(scene, '/about')).every(({ headers }) => headers['x-cache'] === 'HIT'),
  'the workers share one rate limit': async (scene) => {
    const answers = await askEveryWorker(scene, '/api/posts/2');
    const left = answers.map(({ headers }) => Number(headers['x-ratelimit-remaining']));
    return left.every((count, index) => count < (left[index - 1] ?? Infinity));
  },
  'every member is signed in': ({ crowd }) => crowd.members.every(({ isSignedIn }) => isSignedIn),
};

/** Call it under load, as the fault ends. Gives the milliseconds until all was well, if it was. */
export async function timeRecovery(scene: Scene, phase: string): Promise<number | undefined> {
  const { entries } = scene.journal;
  const startedAt = performance.now();
  for (const [name, sign] of Object.entries(SIGNS_OF_HEALTH)) {
    if (!(await comesTrue(scene, `${phase}: ${name}`, () => sign(scene)))) return undefined;
  }
  const healthyAt = performance.now();

  const lastFailure = () => entries.findLastIndex(({ succeeded }) => !succeeded);
  const wellSince = () => Math.max(healthyAt, entries[lastFailure()]?.endedAt ?? 0);
  const isCalm = () =>
    entries.length - lastFailure() > CALM.requests && performance.now() - wellSince() > CALM.ms;
  if (!(await comesTrue(scene, `${phase}: requests stop failing`, isCalm))) return undefined;
  return wellSince() - startedAt;
}

/** Call it at rest. No worker may go on serving a page from before the last write. */
export async function checkFreshness(scene: Scene, phase: string): Promise<void> {
  const readLists = () => askEveryWorker(scene, '/api/posts');
  const areCached = async () =>
    (await readLists()).every(({ headers }) => headers['x-cache'] === 'HIT');
  if (!(await comesTrue(scene, `${phase}: the list of posts is cached`, areCached))) return;

  const id = await scene.crowd.members[0]?.publish();
  const showsIt = ({ status, body }: Answer) =>
    status === 200 && JSON.parse(body).collection[0].id === id;
  const areFresh = async () => (await readLists()).every(showsIt);
  await comesTrue(scene, `${phase}: every worker lists a new post`, areFresh);
}

async function comesTrue(
  { lifetime, journal }: Scene,
  what: string,
  condition: () => boolean | Promise<boolean>,
): Promise<boolean> {
  const did = await lifetime.until(condition, PATIENCE_MS);
  if (!did) journal.violate('recovery', `${what}: not within ${PATIENCE_MS / 1000} s`);
  return did;
}

/** New connections go to the workers in turn. Others connect too, so each gets several chances. */
async function askEveryWorker({ deployment }: Scene, path: string): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (let turn = 0; turn < 2 * WORKERS; turn++) {
    for (const { port } of deployment.rotation) answers.push(await send(port, { path }));
  }
  return answers;
}

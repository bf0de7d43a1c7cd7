// Usage: npm run faults -- [site] [jobs]. docs/faults.md has the method.
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { canStart } from '../../test/helpers/database-server.ts';
import { hasRedis } from '../../test/helpers/redis-server.ts';
import { breakJobs } from './jobs/break-jobs.ts';
import { Lifetime } from './lifetime.ts';
import { breakSite } from './site.ts';

const TIME_LIMIT_S = 240;
const SCENARIOS = new Map([
  ['site', breakSite],
  ['jobs', breakJobs],
]);

const names = process.argv.length > 2 ? process.argv.slice(2) : [...SCENARIOS.keys()];
const unknown = names.find((name) => !SCENARIOS.has(name));
if (unknown) throw new Error(`There is no scenario "${unknown}". Choose site or jobs.`);
if (!canStart('postgres')) throw new Error('Install PostgreSQL: its server was not found.');
if (!hasRedis) throw new Error('Install Redis: redis-server is not on the PATH.');

const temporary = tmpdir();
for (const name of names) {
  const lifetime = new Lifetime(TIME_LIMIT_S);
  try {
    ownTemporaryFolder(lifetime);
    if (!(await SCENARIOS.get(name)?.(lifetime))) process.exitCode = 1;
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
    break;
  } finally {
    await lifetime.close();
  }
}

/** A server that is interrupted while it starts cannot remove its own files. */
function ownTemporaryFolder(lifetime: Lifetime): void {
  const folder = mkdtempSync(join(temporary, 'neuron-faults-'));
  lifetime.defer(() => rmSync(folder, { recursive: true, force: true }));
  // Under root, PostgreSQL runs as another user.
  chmodSync(folder, 0o755);
  process.env.TMPDIR = folder;
}

import { auditWrites } from './audit.ts';
import { Crowd } from './crowd.ts';
import { deploy } from './deployment.ts';
import { Journal } from './journal.ts';
import type { Lifetime } from './lifetime.ts';
import { PHASES, type Phase, type Scene } from './phases.ts';
import { checkFreshness, timeRecovery } from './recovery.ts';
import { formatChecks, formatTable, type PhaseResult } from './report.ts';

const LEAD_IN_MS = 1000;

/** Breaks a deployment of the built demo under load, and says whether every check passed. */
export async function breakSite(lifetime: Lifetime): Promise<boolean> {
  const deployment = await deploy(lifetime);
  const journal = new Journal();
  const site = { deployment, journal, authors: new Map<number, string>() };
  const scene = { ...site, crowd: new Crowd(site), lifetime };
  await Promise.all(scene.crowd.members.map((member) => member.register()));

  const results: PhaseResult[] = [];
  for (const phase of PHASES) {
    console.error(`${phase.name}…`);
    results.push(await runPhase(phase, scene));
    // The next fault would strike something that is already broken.
    if (journal.violations.has('recovery')) break;
  }
  await auditWrites(deployment.postgres.url, journal);

  console.log(`\n${formatTable(results)}\n\n${formatChecks(journal)}`);
  if (journal.violations.size === 0) return true;
  for (const [index, { lastLines }] of deployment.instances.entries()) {
    console.error(`\nThe last lines of instance ${index + 1}:\n${lastLines.join('\n')}`);
  }
  return false;
}

async function runPhase(phase: Phase, scene: Scene): Promise<PhaseResult> {
  const { name, explains, deaths = 0 } = phase;
  const { journal, crowd, deployment, lifetime } = scene;
  const countDeaths = () => deployment.instances.reduce((sum, each) => sum + each.deaths, 0);
  const firstEntry = journal.entries.length;
  const earlierDeaths = countDeaths();

  const recoveryMs = await crowd.during(lifetime, async () => {
    await lifetime.pause(LEAD_IN_MS);
    await phase.strike(scene);
    return timeRecovery(scene, name);
  });
  deployment.isRedisDisturbed = false;
  if (recoveryMs !== undefined) await checkFreshness(scene, name);

  const died = countDeaths() - earlierDeaths;
  if (died !== deaths) journal.violate('recovery', `${name}: ${died} workers ended, not ${deaths}`);
  const entries = journal.entries.slice(firstEntry);
  for (const { request, status, succeeded } of entries) {
    if (succeeded || explains.includes(status)) continue;
    journal.violate('failures', `${name}: ${request}: ${status}`);
  }
  return { name, entries, recoveryMs };
}

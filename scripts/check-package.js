// Packs the framework and uses it as a stranger would, outside the checkout. It needs the npm
// registry. Name checks to run only those: node scripts/check-package.js tarball tutorial

import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkApplication, checkGitInstall } from './check-package/applications.js';
import { offerSqliteBuild } from './check-package/nodes.js';
import { checkPlugin } from './check-package/plugin.js';
import { checkTarball, pack } from './check-package/tarball.js';
import { checkTutorial } from './check-package/tutorial.js';

const CHECKS = {
  tarball: checkTarball,
  application: checkApplication,
  git: checkGitInstall,
  plugin: checkPlugin,
  tutorial: checkTutorial,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
const unknown = names.find((name) => !Object.hasOwn(CHECKS, name));
if (unknown)
  throw new Error(`No check "${unknown}". There are: ${Object.keys(CHECKS).join(', ')}.`);

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'neuron-package-')));
try {
  offerSqliteBuild();
  const packed = pack(scratch);
  for (const name of names) {
    console.log(`\n-- ${name}`);
    await CHECKS[name]({ scratch, ...packed });
  }
  rmSync(scratch, { recursive: true, force: true });
  console.log(`\nThe package passed: ${names.join(', ')}.`);
} catch (error) {
  console.error(error, `\nThe files are left in ${scratch}`);
  process.exitCode = 1;
}

import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { projectRoot } from './machine.ts';

const INPUTS = ['src', 'app', 'index.ts', 'tsconfig.json', 'package.json', 'scripts/build.js'];

/** Vitest's global set-up. The processes that tests start run dist/, which must not be stale. */
export function setup(project: TestProject) {
  buildIfStale();
  project.onTestsRerun(buildIfStale);
}

function buildIfStale() {
  // A build removes schemas/ first and writes it last, so one that failed counts as none.
  const builtAt = Math.min(changedAt('dist'), changedAt('schemas'));
  if (INPUTS.every((path) => changedAt(path) < builtAt)) return;
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: projectRoot, stdio: 'inherit' });
}

/** The latest change at or below a path, or 0. A deleted file shows in the time of its folder. */
function changedAt(path: string): number {
  const stats = statSync(join(projectRoot, path), { throwIfNoEntry: false });
  const names = stats?.isDirectory() ? readdirSync(join(projectRoot, path)) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...names.map((name) => changedAt(join(path, name))));
}

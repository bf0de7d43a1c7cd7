import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { projectRoot } from '../helpers/machine.ts';
import { tempFolder } from '../helpers/temp-folder.ts';

function check(...page: string[]) {
  const args = ['--import', 'tsx', 'scripts/settings-reference.ts', '--check', ...page];
  return spawnSync(process.execPath, args, { cwd: projectRoot, encoding: 'utf8' });
}

it('docs/settings.md lists the keys as they are defined', () => {
  expect(check()).toMatchObject({ stderr: '', status: 0 });
});

it('a page with an old default counts as stale', () => {
  const page = readFileSync(join(projectRoot, 'docs/settings.md'), 'utf8');
  const folder = tempFolder({ 'page.md': page.replace('| `3000` |', '| `8080` |') });
  expect(check(join(folder, 'page.md'))).toMatchObject({
    stderr: expect.stringContaining('is stale'),
    status: 1,
  });
});

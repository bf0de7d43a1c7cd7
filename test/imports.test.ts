import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectRoot } from './helpers/machine.ts';
import { type Files, tempFolder } from './helpers/temp-folder.ts';

const check = (files: Files) =>
  spawnSync(process.execPath, [join(projectRoot, 'scripts/check-imports.js'), tempFolder(files)], {
    encoding: 'utf8',
  });

describe('the import check', () => {
  it('passes imports that run downward', () => {
    expect(
      check({ 'http/a.ts': "import { b } from '../support/b.ts';", 'support/b.ts': '' }).status,
    ).toBe(0);
  });

  it('passes files that share only types both ways', () => {
    const types = "import type { B } from './b.ts';\ntype All = typeof import('./b.ts');";
    expect(check({ 'dto/a.ts': types, 'dto/b.ts': "import './a.ts';" }).status).toBe(0);
  });

  it.each<[Files, string]>([
    [{ 'support/a.ts': "import type {\n  B,\n} from '../http/b.ts';" }, 'imports upward'],
    [{ 'dto/a.ts': "await import('../orm/b.ts');" }, 'imports upward'],
    [
      { 'dto/a.ts': "import '../events/b.ts';", 'events/c.ts': "export { d } from '../dto/d.ts';" },
      'cycle: dto -> events -> dto',
    ],
    [{ 'dto/a.ts': "import './b.ts';", 'dto/b.ts': "import './a.ts';" }, 'cycle: '],
    [
      { 'dto/a.ts': "const load = () => import('./b.ts');", 'dto/b.ts': "import './a.ts';" },
      'cycle: dto/a.ts -> dto/b.ts -> dto/a.ts',
    ],
    [{ 'plugins/a/index.ts': "import '../../http/b.ts';" }, 'not a public entry'],
    [{ 'plugins/a/index.ts': "import '../b/index.ts';" }, 'not a public entry'],
    [{ 'misc/a.ts': '' }, 'in no layer'],
  ])('refuses %j', (files, expected) => {
    expect(check(files)).toMatchObject({ status: 1, stdout: expect.stringContaining(expected) });
  });
});

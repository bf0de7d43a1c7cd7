import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, run, serve, write } from './shell.js';

const USES = {
  'config/routes.yaml': `routes:
  home: { route: /, controller: HomeController@index, audit: went home }
  audit: { route: /audit, controller: AuditController@index }
`,
  'app/controllers/audit-controller.ts': `import { Base } from 'neuron-mvc';

export class AuditController extends Base {
  index(): Promise<string[]> {
    return this.app.audit.latest();
  }
}
`,
  'test/audit.test.ts': `import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';

test('a visit is recorded', async () => {
  const { client, audited } = await bootForTest();
  await client.get('/');
  expect(await audited()).toEqual(['went home']);
});
`,
};

/** Builds and packs the sample plugin against the tarball, and installs it in a new application. */
export async function checkPlugin({ scratch, tarball }) {
  run(scratch, `node source/dist/src/cli/neuron.js new audited --from "${tarball}"`);
  const app = join(scratch, 'audited');
  run(app, 'npm install');

  const source = join(scratch, 'plugin/source');
  mkdirSync(source, { recursive: true });
  cpSync(join(REPOSITORY, 'examples/audit-plugin'), source, { recursive: true });
  symlinkSync(join(app, 'node_modules'), join(source, '../node_modules'));
  run(source, 'npm pack --pack-destination ..');
  run(app, `npm install "${join(source, '../neuron-audit-1.0.0.tgz')}"`);

  const settings = readFileSync(join(app, 'config/neuron.yaml'), 'utf8');
  const listed = /^ {2}plugins: \[/m.test(settings)
    ? settings.replace('  plugins: [', '$&neuron-audit, ')
    : settings.replace('system:\n', '$&  plugins: [neuron-audit]\n');
  write(app, { ...USES, 'config/neuron.yaml': listed });
  run(
    app,
    'npx neuron db:migrate && npx neuron check && npm test && npm run build && npx tsc --noEmit',
  );
  await serve(app, 'node dist/index.js', async (site) => {
    await fetch(site);
    assert.deepEqual(await (await fetch(`${site}/audit`)).json(), ['went home']);
  });
  assert.equal(run(app, 'npx neuron audit:list'), 'went home\n');
}

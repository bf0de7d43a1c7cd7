import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { expectSound, neuron, newApp, read, refusal } from '../../cli/generators/generated-app.ts';
import { findProgram } from '../../helpers/machine.ts';
import { runNeuron } from '../../helpers/run-neuron.ts';
import { startNode } from '../../helpers/start-node.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';

const browserProgram = findProgram('chromium');

async function translatedApp(locales: string) {
  const app = await newApp();
  const settings = read(app, 'config/neuron.yaml').replace(
    /^system:\n/m,
    'system:\n  plugins: [translations]\n',
  );
  writeFiles(app, {
    'config/neuron.yaml': `${settings}\ntranslations:\n  locales: [${locales}]\n`,
  });
  return app;
}

test('generated pages and mail are translated, sound, and typed in code and in templates', async () => {
  const app = await translatedApp('en, de, de-AT');
  writeFiles(app, {
    'config/locales/de.yaml': '# Ours\nde:\n  auth:\n    sign_in: Hereinspaziert\n',
  });
  await neuron(app, 'auth:generate');
  await neuron(
    app,
    'scaffold:generate Ticket subject:string state:enum:open,shut due:datetime urgent:boolean',
  );
  await neuron(app, 'scaffold:generate Count day:date:optional size:enum:s,m:optional');
  await neuron(app, 'controller:generate Report index');
  await neuron(app, 'mail:generate Welcome --text');
  expect(read(app, 'config/locales/de.yaml')).toMatch(
    /^# Ours\nde:\n.*sign_in: Hereinspaziert.*Hallo \{name\},/s,
  );
  expect(await expectSound(app)).toBeGreaterThan(5);

  writeFiles(app, {
    'app/wrong.ts': `import type { Request } from 'neuron-mvc';
export const key = (request: Request) => request.t('auth.sing_in');
export const values = (request: Request) => request.t('auth.welcome');
export const right = (request: Request): string => request.t('auth.welcome', { name: 'Ann' });
`,
    'views/partials/wrong.eta': `<%= it.t('auth.sing_in') %>\n<%= it.t('auth.welcome', { nmae: 'Ann' }) %>\n`,
  });
  const { stdout } = await runNeuron(app, ['check', '--types', '--json']);
  const { errors, warnings } = JSON.parse(stdout);
  expect(errors.map(({ file, line }: any) => `${file}:${line}`).sort(), stdout).toEqual([
    'app/wrong.ts:2',
    'app/wrong.ts:3',
    'views/partials/wrong.eta:1',
    'views/partials/wrong.eta:2',
  ]);
  const missing = warnings.map(
    ({ message }: any) => /"(.*)" is missing in de\.$/.exec(message)?.[1],
  );
  expect(missing).toEqual(
    expect.arrayContaining(['ticket.title', 'neuron.labels.subject', 'neuron.choices.state.open']),
  );
  expect(missing).not.toContain('ticket.created');
}, 300_000);

test('a generator does not write over a message that has the place of its keys', async () => {
  const app = await translatedApp('en');
  writeFiles(app, { 'config/locales/en.yaml': 'auth: Ours\n' });
  expect(await refusal(app, 'auth:generate')).toContain('where "auth" has its place');
});

test.skipIf(!browserProgram)(
  'a German browser signs up in German, and keeps the French of a path',
  async () => {
    const app = await translatedApp('en, de, fr');
    await neuron(app, 'auth:generate');
    const env = { SERVER_PORT: '0', SYSTEM_ENVIRONMENT: 'development' };
    expect(await runNeuron(app, ['db:migrate'], { env })).toMatchObject({ code: 0 });
    const loader = join(app, 'node_modules/neuron-mvc/node_modules/tsx/dist/loader.mjs');
    const [, url] = await startNode(app, ['--import', loader, 'index.ts'], env).printed(
      /Listening on (http[^\s"]+)/,
    );
    const browser = await chromium.launch({ executablePath: browserProgram });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ locale: 'de-AT' });
    page.setDefaultTimeout(90_000);
    const signUp = async (labels: string[], button: string) => {
      const values = ['Ann <b>', 'ann@example.com', 'a long enough password'];
      for (const [index, label] of labels.entries())
        await page.getByLabel(label).fill(values[index] ?? '');
      await page.getByRole('button', { name: button }).click();
    };

    await page.goto(`${url}/`);
    await page.getByRole('link', { name: 'Registrieren' }).click();
    await signUp(['Name', 'E-Mail', 'Passwort'], 'Konto anlegen');
    expect(await page.getByRole('status').textContent()).toBe('Willkommen, Ann <b>.');

    await page.goto(`${url}/fr`);
    await page.getByRole('button', { name: 'Se déconnecter' }).click();
    await page.getByRole('link', { name: 'S’inscrire' }).click();
    await signUp(['Nom', 'E-mail', 'Mot de passe'], 'Créer un compte');
    expect(await page.locator('.field-error').textContent()).toBe('E-mail existe déjà.');
    expect(page.url()).toMatch(/\/fr\/sign/);
  },
  300_000,
);

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectSound, neuron, newApp, read } from '../../cli/generators/generated-app.ts';
import { appFolder } from '../../helpers/boot-app.ts';
import { projectRoot } from '../../helpers/machine.ts';
import { runNeuron, startNeuron } from '../../helpers/run-neuron.ts';
import { startNode } from '../../helpers/start-node.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { SITE, startSmtp } from './helpers.ts';

const SERVER = {
  'config/neuron.yaml': 'system: { plugins: [mail] }\nserver: { port: 0 }\n',
  'index.js': `import { boot, dispatch } from 'neuron-mvc';
    const send = ({ app }) => app.mail.send({ to: 'ann@example.com', subject: 'Hi', view: 'hi' });
    await dispatch(await boot('config', { setup: (app) => app.route({ route: '/send' }, send) }));`,
  'views/mail/hi.eta': '<a href="/in">Come in</a>',
};

test('a generated mail passes the linter, tsc and its test, and is built and started with no set-up', async () => {
  const app = await newApp();
  await neuron(app, 'mail:generate Welcome');
  await neuron(app, 'mail:generate Orders/OrderShipped --text');
  writeFiles(app, {
    'test/jobs-are-off.ts': `import type { Application } from 'neuron-mvc';

// @ts-expect-error: mail does not bring the types of jobs
export type Jobs = Application['jobs'];
`,
  });
  expect(read(app, 'views/mail/orders/order_shipped.text.eta')).toContain('Hello');
  expect(await expectSound(app)).toBe(3);

  const tsc = [join(projectRoot, 'node_modules/typescript/bin/tsc'), '-p', 'tsconfig.build.json'];
  expect(await startNode(app, tsc).ended).toMatchObject({ code: 0 });
  const server = startNode(app, ['dist/index.js'], { SERVER_PORT: '0' });
  await server.printed(/Listening on/);
  expect(server.output.stdout + server.output.stderr).toContain('Mail is written to files');

  rmSync(join(app, '.env'));
  for (const command of ['check', 'types']) {
    expect(await runNeuron(app, [command])).toMatchObject({ code: 0 });
  }
}, 240_000);

test('the generator adds to .env only what is set nowhere, and only when it turns mail on', async () => {
  const app = await newApp();
  writeFiles(app, {
    '.env': 'SERVER_PORT=4000',
    'config/neuron.yaml': 'mail: { url: "file:x" }\n',
  });
  await neuron(app, 'mail:generate Welcome');
  expect(read(app, '.env')).toMatch(
    /^SERVER_PORT=4000\n\n#.*\nSYSTEM_URL=http:..127.0.0.1:4000\n$/,
  );
  writeFiles(app, { '.env': '' });
  await neuron(app, 'mail:generate Goodbye');
  expect(read(app, '.env')).toBe('');
});

test('mail does not turn an API into an application with pages', async () => {
  const app = await newApp('--api');
  await neuron(app, 'mail:generate Welcome');
  expect(await neuron(app, 'controller:generate Report index')).not.toContain('.eta');
});

test('in production, a server demands its settings, and with them sends and loads nothing of jobs', async () => {
  const folder = appFolder(SERVER);
  const refused = await startNode(folder, ['index.js']).ended;
  expect(refused).toMatchObject({ code: 1, stdout: '' });
  expect(refused.stderr).toContain('needs mail.url (MAIL_URL) and system.url (SYSTEM_URL)');

  const smtp = await startSmtp();
  const env = { MAIL_URL: smtp.url, SYSTEM_URL: SITE, NODE_DEBUG: 'esm' };
  const server = startNode(folder, ['index.js'], env);
  const [, url] = await server.printed(/Listening on (\S+)/);
  expect((await fetch(`${url}/send`)).status).toBe(200);
  expect(smtp.received[0]?.parsed.html).toContain(`href="${SITE}/in"`);
  expect(server.output.stderr.includes('plugins/mail/courier.js')).toBe(true);
  expect(server.output.stderr.includes('plugins/jobs/')).toBe(false);
}, 120_000);

test('jobs:work demands them too, and delivers what a server has queued', async () => {
  const folder = appFolder({
    ...SERVER,
    'config/neuron.yaml':
      'system: { plugins: [mail, jobs] }\nserver: { port: 0 }\njobs: { in_process: false }\n',
  });
  const smtp = await startSmtp();
  expect(await runNeuron(folder, ['db:migrate'])).toMatchObject({ code: 0 });
  const refused = await runNeuron(folder, ['jobs:work'], { env: { MAIL_URL: smtp.url } });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('needs system.url') });

  const env = { MAIL_URL: smtp.url, SYSTEM_URL: SITE };
  const [, url] = await startNode(folder, ['index.js'], env).printed(/Listening on (\S+)/);
  const receipt: any = await (await fetch(`${url}/send`)).json();
  expect(smtp.received).toEqual([]);
  startNeuron(folder, ['jobs:work'], { env });
  await expect
    .poll(() => smtp.received[0]?.parsed.messageId, { timeout: 60_000 })
    .toBe(receipt.messageId);
}, 120_000);

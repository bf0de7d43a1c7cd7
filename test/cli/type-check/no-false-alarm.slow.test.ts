import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../../helpers/machine.ts';
import { runNeuron } from '../../helpers/run-neuron.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { neuron, newApp, read } from '../generators/generated-app.ts';

const SLOW = { timeout: 240_000 };
const EXAMPLES = readdirSync(join(projectRoot, 'examples'))
  .map((name) => `examples/${name}`)
  .filter((folder) => existsSync(join(projectRoot, folder, 'config')));
const FIELDS = [
  'sku:string:unique notes:text:optional contact:email site:url:optional token:uuid',
  'size:enum:s,m,l inStock:boolean stock:integer weight:float price:decimal',
  'released_on:date checked_at:datetime:optional category:references',
].join(' ');

async function expectNoProblems(folder: string) {
  const { stdout, stderr } = await runNeuron(folder, ['check', '--types']);
  expect(stdout, stderr).toMatch(/^No problems in .* and the code/);
}

test.for(['.', ...EXAMPLES])('the application in %s passes check --types', SLOW, (folder) =>
  expectNoProblems(join(projectRoot, folder)),
);

test('what the generators write passes check --types, which its build runs', SLOW, async () => {
  const app = await newApp();
  await neuron(app, 'scaffold:generate Category name:string:optional parent:references:Category');
  await neuron(app, 'auth:generate');
  await neuron(app, 'scaffold:generate Post title body:text published:boolean author:references');
  await neuron(app, `scaffold:generate Admin/Item ${FIELDS}`);
  await neuron(app, 'scaffold:generate Reading value:float');
  await neuron(app, 'controller:generate Admin/ReportController index salesByDay');
  await neuron(app, 'mail:generate Welcome --text');

  await expectNoProblems(app);
  expect(JSON.parse(read(app, 'package.json')).scripts.build).toContain('neuron check --types');

  // A pass proves little if the data went unchecked.
  const slips = {
    'views/post/show.eta': '<%= it.post.author.slip %>',
    'views/post/edit.eta': '<%= it.post.slip %>',
    'views/admin/item/index.eta': '<%= it.items.collection[0]?.slip %>',
    'views/home/index.eta': '<%= it.environment.slip %>',
  };
  writeFiles(app, slips);
  const { stdout } = await runNeuron(app, ['check', '--types', '--json']);
  const found = JSON.parse(stdout).errors.map(({ file, message }) => [file, message]);
  const expected = Object.keys(slips).map((file) => [file, expect.stringContaining("'slip'")]);
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(expected));
});

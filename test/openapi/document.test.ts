import { Validator } from '@seriousme/openapi-schema-validator';
import { chromium } from 'playwright-core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { appFolder, bootApp } from '../helpers/boot-app.ts';
import { findProgram, projectRoot } from '../helpers/machine.ts';
import { callWithGeneratedClient } from '../helpers/openapi-client.ts';
import { runNeuron } from '../helpers/run-neuron.ts';
import { SHOP } from './shop.ts';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');
const named = (name: string) => ({ $ref: `#/components/schemas/${name}` });

async function serveShop(files = {}, openapi = {}) {
  const app = await bootApp({ ...SHOP, ...files }, { settings: { openapi } });
  const url = await app.fastify.listen({ host: '127.0.0.1', port: 0 });
  return { app, url, document: (await app.inject('/openapi.json')).json() };
}

async function expectValid(document: any) {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
}

describe('the OpenAPI document', { timeout: 90_000 }, () => {
  it('is the same from the command as from the server, and passes an outside validator', async () => {
    const noisy = {
      'app/initializers/loud.js': "export default class { run() { console.log('x'); } }",
    };
    const { stdout, code } = await runNeuron(appFolder({ ...SHOP, ...noisy }), ['openapi']);
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toEqual((await serveShop()).document);
    await expectValid(JSON.parse(stdout));
  });

  it('is not printed for an application with a mistake', async () => {
    const routes =
      'routes:\n  a: { route: /, controller: TestController@show, responses: { 200: itme } }';
    const result = await runNeuron(appFolder({ ...SHOP, 'config/routes.yaml': routes }), [
      'openapi',
    ]);
    expect(result).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining('mean "item"') });
  });

  it('puts each field where the guard reads it', async () => {
    const { paths } = (await serveShop()).document;
    expect(Object.keys(paths)).toEqual([
      '/api/items',
      '/api/items/{id}',
      '/api/photos',
      '/files/{path}',
    ]);
    expect(paths['/api/items'].get.parameters).toMatchObject([
      { name: 'term', in: 'query', required: true },
      { name: 'price', in: 'query', required: false, style: 'deepObject' },
    ]);
    const { post } = paths['/api/items'];
    expect(post.requestBody.content['application/json'].schema).toEqual(named('ItemCreateInput'));
    expect(post.responses[201].content['application/json'].schema).toEqual(named('Item'));
    const { put, patch } = paths['/api/items/{id}'];
    expect([put.operationId, patch.operationId]).toEqual(['item_update', 'item_update_patch']);
    expect(put.parameters).toMatchObject([
      { name: 'id', in: 'path', schema: { type: 'integer' } },
      { name: 'X-Version', in: 'header', required: true, schema: { enum: ['1', '2'] } },
    ]);
    expect(Object.keys(put.requestBody.content['application/json'].schema.properties)).toEqual([
      'name',
    ]);
    expect(Object.keys(paths['/api/photos'].post.requestBody.content)).toEqual([
      'multipart/form-data',
    ]);
  });

  it('describes Zod schemas, with their own references', async () => {
    const { document } = await serveShop({
      'config/routes.yaml':
        'routes:\n  a: { route: /, method: POST, controller: TestController@show, request: Tree }',
      'app/dtos/tree.js': `import { z } from '${projectRoot}node_modules/zod/index.js';
const Leaf = z.object({ size: z.number() }).meta({ id: 'leaf' });
export const Tree = z.object({ at: z.date(), leaf: Leaf, get twigs() { return z.array(Tree); } });`,
    });
    await expectValid(document);
    expect(document.components.schemas).toMatchObject({
      TreeInput: {
        properties: { leaf: named('TreeInputLeaf'), twigs: { items: named('TreeInput') } },
      },
      TreeInputLeaf: { required: ['size'] },
    });
  });

  it('gives a generated client that compiles and calls the API', async () => {
    const { document, url } = await serveShop();
    const results = await callWithGeneratedClient(
      document,
      url,
      `const found = await client.GET('/api/items', { params: { query: { term: 'La', price: { max: 5 } } } });
      const made = await client.POST('/api/items', { body: { name: 'Desk' } });
      const refused = await client.POST('/api/items', { body: { name: 'D' } });
      const absent = await client.GET('/api/items/{id}', { params: { path: { id: '9' } } });
      const kind: 'new' | 'used' | undefined = made.data?.kind;
      // @ts-expect-error
      made.data?.cost;
      // @ts-expect-error
      () => client.POST('/api/items', { body: { name: 'Desk', kind: 'broken' } });
      return [found.data, kind, Object.keys(refused.error?.errors ?? {}), absent.error?.status];`,
    );
    expect(results).toEqual([[{ id: 1, name: 'Lamp', kind: 'new' }], 'new', ['name'], 404]);
  });

  it('is served only when asked for, behind its filters, and for its prefix', async () => {
    const off = await bootApp({ ...SHOP, 'config/neuron.yaml': '' });
    expect((await off.inject('/openapi.json')).statusCode).toBe(404);

    const staff = `import { Forbidden } from 'neuron-mvc';
export default class { before({ headers }) { if (!headers.staff) throw new Forbidden(); } }`;
    const settings = { filters: ['staff'], prefix: '/api/photos' };
    const { app } = await serveShop({ 'app/filters/staff.js': staff }, settings);
    for (const path of ['/openapi', '/openapi.json'])
      expect((await app.inject(path)).statusCode).toBe(403);
    const { paths } = (await app.inject({ url: '/openapi.json', headers: { staff: '1' } })).json();
    expect(Object.keys(paths)).toEqual(['/api/photos']);
  });

  it.skipIf(!executablePath)('has a reference page that needs no other host', async () => {
    const { url } = await serveShop();
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const requested: string[] = [];
    page.on('request', (request) => requested.push(request.url()));
    await page.goto(`${url}/openapi`);

    expect(await page.title()).toBe('Shop & Co');
    await page.getByText('One <b>item</b>').click();
    await page.locator('#item_show').getByRole('link', { name: 'Item', exact: true }).click();
    expect(await page.locator(':target').innerText()).toMatch(
      /name required\s+string\s+As on the label/,
    );
    expect(await page.evaluate("getComputedStyle(document.querySelector('summary')).cursor")).toBe(
      'pointer',
    );
    expect(requested.filter((each) => !each.startsWith(url))).toEqual([]);
  });
});

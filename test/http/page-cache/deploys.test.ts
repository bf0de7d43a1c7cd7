import { describe, expect, it } from 'vitest';
import { bootApp, withController } from '../../helpers/boot-app.ts';
import { type Files, tempFolder } from '../../helpers/temp-folder.ts';

const SITE = withController(
  'home: { route: /, controller: TestController@home, cache: 60 }',
  "home() { return this.renderHtml(200, {}, 'home', null); }",
  { 'views/test/home.eta': 'old', 'package-lock.json': '{}' },
);

describe('a cached page', () => {
  it.each<[string, Files, string]>([
    ['nothing but the folder', {}, 'HIT old'],
    ['a template', { 'views/test/home.eta': 'new' }, 'MISS new'],
    ['code', { 'app/lib/price.js': 'export const VAT = 21;' }, 'MISS old'],
    ['settings', { 'config/neuron.yaml': 'shop: { name: New }' }, 'MISS old'],
    ['a package', { 'package-lock.json': '{ "packages": {} }' }, 'MISS old'],
  ])('after a deploy that changes %s', async (_, changes, expected) => {
    const options = { settings: { cache: { path: tempFolder() } } };
    const before = await bootApp(SITE, options);
    await before.inject('/');
    await before.close();

    const { headers, body } = await (await bootApp({ ...SITE, ...changes }, options)).inject('/');
    expect(`${headers['x-cache']} ${body}`).toBe(expected);
  });
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { bootApp, bootError, controller } from '../helpers/boot-app.ts';
import { projectRoot } from '../helpers/machine.ts';

const folder = join(projectRoot, 'schemas');

const PLACES = {
  neuron: 'config/neuron.yaml',
  routes: 'config/routes.yaml',
  request: 'config/requests/save.yaml',
  dto: 'config/dtos/post.yaml',
};
type Name = keyof typeof PLACES;

const GOOD: Record<Name, string> = {
  neuron: `system: { timezone: Europe/Berlin }
cache: { ttl: 60, storage: memory, max_size: 10mb, path: }
login_limit: { requests: 5 }
health:
site: { name: Mine }`,
  routes: `x-shared: &shared { controller: PostController@show }
routes:
  show: { route: '/p/{id}', <<: *shared, cache: { ttl: 5, tags: [posts] }, responses: { 200: post } }
  admin:
    prefix: /admin
    routes:
      - { route: /save, method: [put, PATCH], controller: PostController@show, request: save }
  posts: { resource: posts, only: [show], actions: { show: { cache: 5 } } }`,
  request: `request:
  method: PUT
  headers: { Content-Type: application/json }
  properties:
    title: { type: string, required: true, minLength: 2 }
    lines: { type: array, items: { type: object, properties: { n: { type: integer, range: { min: 1 } } } } }`,
  dto: `unknown_keys: refuse
dto:
  title: { type: string, validators: [{ type: maxLength, params: [9], message: Too long }] }
  parent: { type: dto, ref: post.yaml }`,
};

const BAD: [Name, string, string][] = [
  ['neuron', 'ttl: 60', 'ttl: soon'],
  ['neuron', 'storage: memory', 'storage: disk'],
  ['neuron', 'requests: 5', 'requests: many'],
  ['routes', 'request: save', 'reqeust: save'],
  ['routes', '[put, PATCH]', 'FETCH'],
  ['routes', 'route: /save, ', ''],
  ['routes', ', controller: PostController@show, request', ', request'],
  ['routes', '{ cache: 5 }', '{ cahce: 5 }'],
  ['routes', 'prefix:', 'prefx:'],
  ['request', 'type: integer', 'type: int'],
  ['request', 'required: true', 'requierd: true'],
  ['request', 'headers:', 'header:'],
  ['dto', 'refuse', 'never'],
  ['dto', 'type: dto, ', ''],
  ['dto', 'maxLength', 'longest'],
];

function isValid(name: Name, text: string) {
  const schema = JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));
  return new Ajv({ strictTypes: false }).validate(schema, parse(text, { merge: true }));
}

function application(texts: Record<Name, string>) {
  const files = Object.entries(PLACES).map(([name, path]) => [path, texts[name as Name]]);
  const source = controller('PostController', 'show() {}');
  return { ...Object.fromEntries(files), 'app/controllers/post-controller.js': source };
}

describe('the JSON Schemas', () => {
  it('accept what boot accepts', async () => {
    await bootApp(application(GOOD));
    for (const [name, text] of Object.entries(GOOD))
      expect(isValid(name as Name, text), name).toBe(true);
  });

  it.each(BAD)('refuse, as boot does, %s with "%s" as "%s"', async (name, good, bad) => {
    const text = GOOD[name].replace(good, bad);
    expect(await bootError(application({ ...GOOD, [name]: text }))).toContain(PLACES[name]);
    expect(isValid(name, text)).toBe(false);
  });

  it('mark a misspelt setting, and describe each key', () => {
    expect(isValid('neuron', 'cache: { tll: 5 }')).toBe(false);
    const { properties } = JSON.parse(readFileSync(join(folder, 'neuron.json'), 'utf8'));
    expect(properties.cache.properties.ttl).toMatchObject({
      default: 3600,
      description: expect.any(String),
    });
  });
});

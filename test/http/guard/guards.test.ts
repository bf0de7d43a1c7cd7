import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from 'neuron-mvc';
import { describe, expect, it, onTestFinished } from 'vitest';
import { appFolder, bootApp, bootError, withController } from '../../helpers/boot-app.ts';
import { projectRoot } from '../../helpers/machine.ts';

const ECHO =
  'echo(request) { this.app.registry.set("ran", true); return { dto: request.dto, errors: request.errors }; }';

const guarded = (files: Record<string, string>, keys = '') =>
  withController(
    `it: { route: '/{post_id}', method: [GET, POST], controller: TestController@echo, request: sign_up${keys} }`,
    ECHO,
    files,
  );
const withRequest = (yaml: string, keys = '', options = {}) =>
  bootApp(guarded({ 'config/requests/sign_up.yaml': yaml }, keys), options);
const withFields = (fields: string, keys = '') =>
  withRequest(`request:\n  properties: { ${fields} }`, keys);

const json = (payload: any, url = '/1', headers = {}) =>
  ({ method: 'POST', url, payload, headers }) as const;
const form = (payload: string, url = '/1') =>
  json(payload, url, { 'content-type': 'application/x-www-form-urlencoded' });
const NAME = 'name: { type: string, required: true, length: { min: 3 } }';

describe('a guard', () => {
  it('hands the action cast input, and nothing that it does not know', async () => {
    const app = await withFields(`${NAME}, age: { type: integer }`);
    expect((await app.inject(json({ name: 'Ada', age: '36', admin: true }))).json()).toEqual({
      dto: { name: 'Ada', age: 36 },
      errors: {},
    });
  });

  it('keeps an invalid request from the action, with every message by path', async () => {
    const app = await withFields(
      `${NAME}, address: { type: object, properties: { zip: { type: integer } } }`,
    );
    const response = await app.inject(json({ name: 'A', address: { zip: 'x' } }));
    expect(response.headers['content-type']).toContain('application/problem+json');
    expect(response.json()).toMatchObject({
      status: 400,
      code: 'E_VALIDATION',
      errors: { name: [expect.stringContaining('3')], 'address.zip': [expect.any(String)] },
    });
    expect(app.registry.has('ran')).toBe(false);
  });

  it('follows requests.error_status and requests.max_errors', async () => {
    const app = await withRequest(
      'request: { properties: { n: { type: array, items: { type: integer } } } }',
      '',
      { settings: { requests: { error_status: 422, max_errors: 3 } } },
    );
    const response = await app.inject(json({ n: Array(50).fill('x') }));
    expect(response.statusCode).toBe(422);
    expect(Object.keys(response.json().errors)).toEqual(['n.0', 'n.1', 'n.2', '']);
  });

  it('lets the action read the errors, with throw_on_error: false on the route or in the file', async () => {
    for (const app of [
      await withFields(NAME, ', throw_on_error: false'),
      await withRequest(`request: { throw_on_error: no, properties: { ${NAME} } }`),
    ]) {
      expect((await app.inject(json({}))).json()).toEqual({
        errors: { name: [expect.any(String)] },
      });
    }
  });
});

describe('input', () => {
  it('is parameters, over body, over query, however each spells a field', async () => {
    const app = await withFields(
      'postId: { type: integer }, firstName: { type: string }, page: { type: integer }',
    );
    const url = '/7?postId=1&firstName=query&page=2';
    const dto = { postId: 7, firstName: 'body', page: 2 };
    expect((await app.inject(json({ postId: 9, first_name: 'body' }, url))).json().dto).toEqual(
      dto,
    );
    expect((await app.inject(form('postId=9&first_name=body', url))).json().dto).toEqual(dto);
  });

  it('is limited by sources', async () => {
    const fields = 'post_id: { type: string }, a: { type: string }, b: { type: string }';
    const take = async (sources: string, request: any) =>
      (await (await withFields(fields, `, sources: ${sources}`)).inject(request)).json().dto;
    expect(await take('[post]', json({ a: 'body' }, '/1?b=query'))).toEqual({ a: 'body' });
    expect(await take('[query, parameter]', json({ a: 'body' }, '/1?b=query'))).toEqual({
      post_id: '1',
      b: 'query',
    });
    expect(await take('file', form('a=body'))).toEqual({});
  });

  it('takes the shape of the DTO', async () => {
    const app = await withFields(
      'tag: { type: array, items: { type: string } }, note: { type: string }, live: { type: boolean }, rows: { type: array, items: { type: object, properties: { n: { type: integer } } } }',
    );
    const dto = async (request: any) => (await app.inject(request)).json().dto;
    expect(await dto('/1?tag=a&note=&rows[0][n]=1')).toEqual({
      tag: ['a'],
      note: null,
      rows: [{ n: 1 }],
    });
    expect(await dto(form('note='))).toEqual({ note: null, live: false });
    expect(await dto(form(''))).toEqual({ live: false });
    expect(await dto(form('live=0&live=1'))).toEqual({ live: true });
    expect(await dto(form('', '/1?live=yes'))).toEqual({ live: true });
    expect(await dto(form('tag[999999999]=x'))).toEqual({ tag: ['x'], live: false });
    expect(
      (await dto(form([...Array(500).keys()].map((n) => `tag[${n}]=${n}`).join('&')))).tag,
    ).toEqual([...Array(500).keys()].map(String));
    expect(await dto(json({}))).toEqual({});
    expect(await dto(json('', '/1?note=q', { 'content-type': 'application/json' }))).toEqual({
      note: 'q',
    });
  });

  it("does not count parameters or the framework's fields as unknown keys", async () => {
    const app = await withRequest(`request: { unknown_keys: refuse, properties: { ${NAME} } }`);
    expect((await app.inject(form('name=Ada&_method=POST&csrf_token=x'))).statusCode).toBe(200);
    expect((await app.inject(form('name=Ada&admin=1'))).json().errors).toHaveProperty('admin');
  });

  it('must be an object, in a format that has fields', async () => {
    const app = await withFields('a: { type: string }');
    const type = (value: string) => ({ 'content-type': value });
    for (const body of ['[]', 'null', '"{}"']) {
      expect((await app.inject(json(body, '/1', type('application/json')))).json()).toMatchObject({
        status: 400,
        detail: 'The body must be a JSON object.',
      });
    }
    expect((await app.inject(json('{"a":"1"}', '/1', type('text/plain')))).statusCode).toBe(415);
  });

  it('reads a time with no offset in system.timezone', async () => {
    const app = await withRequest('request: { properties: { at: { type: date_time } } }', '', {
      settings: { system: { timezone: 'Asia/Tokyo' } },
    });
    expect((await app.inject(form('at=2024-01-15T10:30'))).json().dto.at).toBe(
      '2024-01-15T01:30:00.000Z',
    );
  });
});

describe('headers', () => {
  it('match a media type with a charset, or one of several alternatives', async () => {
    const app = await withRequest(
      'request:\n  url: /old\n  headers:\n    - Content-Type: application/json\n    - Content-Type: application/xml',
    );
    const send = (type: string) => app.inject(json('{}', '/1', { 'content-type': type }));
    expect((await send('Application/JSON; charset=utf-8')).statusCode).toBe(200);
    expect((await send('application/xml')).statusCode).toBe(200);
    expect((await send('text/plain')).json().errors).toEqual({
      'headers.Content-Type': [
        'The header Content-Type must be application/json or application/xml.',
      ],
    });
  });

  it('must all hold in a map, and a refusal gives no expected value away', async () => {
    const app = await withRequest('request: { headers: { X-Key: "007", X-Trace: } }');
    expect(
      (await app.inject({ url: '/1', headers: { 'x-key': '007', 'x-trace': 'a' } })).statusCode,
    ).toBe(200);
    expect((await app.inject({ url: '/1', headers: { 'x-key': '7' } })).json().errors).toEqual({
      'headers.X-Key': ['The header X-Key has a wrong value.'],
      'headers.X-Trace': ['The header X-Trace is required.'],
    });
  });
});

describe('a request name', () => {
  const DTO_FILE = `dto: { ${NAME} }`;
  const CLASS = `import { dto, field } from 'neuron-mvc';
    export class SignUp extends dto({ name: field.string().length({ min: 3 }) }) {}
    export class Other extends dto({}) {}`;

  it.each<Record<string, string>>([
    { 'config/requests/sign_up.yaml': `parameters: { ${NAME} }` },
    { 'config/requests/sign-up.yml': DTO_FILE },
    { 'config/requests/sign_up.yaml': 'dto: user', 'config/Dtos/user.yaml': DTO_FILE },
    {
      'config/requests/sign_up.yaml': 'request: { method: POST, dto: user }',
      'src/dtos/User.yaml': DTO_FILE,
    },
    { 'app/dtos/accounts.js': CLASS },
  ])('is found (%#)', async (files) => {
    const app = await bootApp(guarded(files));
    expect((await app.inject(json({ name: 'Ada' }))).json().dto).toEqual({ name: 'Ada' });
    expect((await app.inject(json({ name: 'A' }))).statusCode).toBe(400);
  });

  it('may be any Standard Schema, with an asynchronous check', async () => {
    const schema = `import { z } from 'zod';
      export default z.object({ post_id: z.coerce.number(), tags: z.array(z.string().refine(async (tag) => tag !== 'taken', 'Taken.')) });`;
    const folder = appFolder(guarded({ 'app/dtos/sign-up.js': schema }));
    symlinkSync(
      join(projectRoot, 'node_modules/zod'),
      join(folder, 'node_modules/zod'),
      'junction',
    );
    const app = await boot(join(folder, 'config'), { env: {} });
    onTestFinished(() => app.close());
    expect((await app.inject(json({ tags: ['a'] }))).json().dto).toEqual({
      post_id: 1,
      tags: ['a'],
    });
    expect((await app.inject(json({ tags: ['a', 'taken'] }))).json().errors).toEqual({
      'tags.1': ['Taken.'],
    });
  });

  it.each([
    ['request:\n  propertis: {}', /sign_up\.yaml:2:3 .*Did you mean "properties"/],
    [
      'request:\n  properties:\n    a: { type: strnig }',
      /sign_up\.yaml:3:\d+ .*Did you mean "string"/,
    ],
    ['dto: usr', /sign_up\.yaml:1:6 .*no DTO "usr"\. Did you mean "user"/],
    ['request: { dto: user, properties: {} }', /both "properties" and "dto"/],
    ['request: { headers: json }', /"headers" must be a map/],
    ['', /needs its keys under "request:"/],
  ])('stops boot when its file is wrong (%#)', async (yaml, expected) => {
    expect(
      await bootError(
        guarded({ 'config/requests/sign_up.yaml': yaml, 'config/dtos/user.yaml': DTO_FILE }),
      ),
    ).toMatch(expected);
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bootApp } from '../../helpers/boot-app.ts';

const JSON_TYPE = 'application/json';
const FORM = 'application/x-www-form-urlencoded';

async function echoApp(requests = {}) {
  const app = await bootApp(
    {},
    {
      settings: { requests },
      setup: (app) =>
        app.route({ route: '/', method: ['GET', 'POST'] }, ({ body, query, rawBody }) => ({
          body,
          query,
          raw: rawBody.toString('hex'),
        })),
    },
  );
  const post = async (type: string, payload: string | Buffer, headers = {}) =>
    (
      await app.inject({
        method: 'POST',
        url: '/',
        payload,
        headers: { 'content-type': type, ...headers },
      })
    ).json();
  return { app, post };
}

describe('queries and forms', () => {
  it('nest alike', async () => {
    const { app, post } = await echoApp();
    for (const [text, expected] of [
      ['a=1&b=x+y%2B&c&&', { a: '1', b: 'x y+', c: '' }],
      ['a=1&a=2', { a: ['1', '2'] }],
      ['a[]=1&a[]=2', { a: ['1', '2'] }],
      ['a=1&a[]=2', { a: ['1', '2'] }],
      ['a[b]=1&a%5Bc%5D[d]=2', { a: { b: '1', c: { d: '2' } } }],
      ['a[1][b]=y&a[0][b]=x', { a: [{ b: 'x' }, { b: 'y' }] }],
      ['price[12]=3&a[999999999]=x', { price: { 12: '3' }, a: { 999999999: 'x' } }],
      ['a[b=1&[c]=2&d[e]f]=3', { 'a[b': '1', '[c]': '2', 'd[e]f]': '3' }],
      ['q=100%&r=%zz', { q: '100%', r: '%zz' }],
      [
        'constructor[prototype][x]=1&toString=2',
        { constructor: { prototype: { x: '1' } }, toString: '2' },
      ],
      ['nul=%00&li=%E6%9D%8E', { nul: '\0', li: '李' }],
    ] as const) {
      expect(JSON.stringify((await app.inject(`/?${text}`)).json().query)).toBe(
        JSON.stringify(expected),
      );
      expect(JSON.stringify((await post(FORM, text)).body)).toBe(JSON.stringify(expected));
    }
  });

  it('are refused where they would lose or garble something', async () => {
    const { post } = await echoApp();
    expect(await post(FORM, 'a=1&a[b]=2')).toMatchObject({
      status: 400,
      detail: expect.stringContaining('"a[b]"'),
    });
    expect(await post(FORM, 'a=caf%E9')).toMatchObject({
      status: 400,
      detail: expect.stringContaining('UTF-8'),
    });
    expect(await post(FORM, 'a[__proto__][admin]=1')).toMatchObject({
      status: 400,
      detail: expect.stringContaining('__proto__'),
    });
  });

  it('give back what URLSearchParams wrote, and never fail on other text', async () => {
    const { post } = await echoApp();
    const name = fc
      .string({ unit: 'grapheme', minLength: 1 })
      .filter((text) => !text.includes('[') && text !== '__proto__');
    await fc.assert(
      fc.asyncProperty(
        fc.dictionary(name, fc.string({ unit: 'grapheme' }), { minKeys: 1 }),
        async (fields) => {
          expect((await post(FORM, new URLSearchParams(fields).toString())).body).toEqual(fields);
        },
      ),
      { seed: 1, numRuns: 150 },
    );
    const piece = fc.constantFrom(
      'a',
      '0',
      '[',
      ']',
      '[]',
      '=',
      '&',
      '%',
      '%ff',
      '+',
      '__proto__',
      'length',
      '\0',
      'é',
    );
    await fc.assert(
      fc.asyncProperty(fc.string({ unit: piece, maxLength: 30 }), async (text) => {
        expect([undefined, 400]).toContain((await post(FORM, text)).status);
      }),
      { seed: 2, numRuns: 400 },
    );
  });
});

describe('bodies', () => {
  it('skip a byte-order mark, and keep their bytes for a signature', async () => {
    const { post } = await echoApp();
    const bytes = Buffer.from('\ufeff{ "a" : 1 }');
    expect(await post('application/vnd.api+json', bytes)).toMatchObject({
      body: { a: 1 },
      raw: bytes.toString('hex'),
    });
    expect((await post(FORM, '\ufeffa=1')).body).toEqual({ a: '1' });
    expect((await post(JSON_TYPE, '')).body).toBeUndefined();
    expect((await post('application/xml', '<a/>')).body).toBe('<a/>');
    expect((await post('image/png', Buffer.from([0xff]))).body).toEqual({
      type: 'Buffer',
      data: [255],
    });
  });

  it('are decoded by their declared charset, or refused', async () => {
    const { post } = await echoApp();
    expect(
      (await post(`${JSON_TYPE}; charset=ISO-8859-1`, Buffer.from('"caf\xe9"', 'latin1'))).body,
    ).toBe('café');
    expect((await post(`${FORM};charset="windows-1252"`, 'a=%80%E9')).body).toEqual({ a: '€é' });
    expect(
      (await post(`${JSON_TYPE}; charset=utf-16`, Buffer.from('\ufeff"é"', 'utf16le').swap16()))
        .body,
    ).toBe('é');
    expect((await post(`${JSON_TYPE}; charset=ebcdic`, '{}')).status).toBe(415);
    expect((await post(JSON_TYPE, Buffer.from('"caf\xe9"', 'latin1'))).status).toBe(400);
    expect((await post(JSON_TYPE, '{}', { 'content-encoding': 'gzip' })).status).toBe(415);
  });

  it('are refused as broken JSON without being quoted, or for a __proto__ key', async () => {
    const { post } = await echoApp();
    expect(await post(JSON_TYPE, '{"password": hunter2}')).toMatchObject({
      status: 400,
      detail: expect.not.stringContaining('hunter2'),
    });
    expect((await post(JSON_TYPE, '[{"\\u005f_proto__":{}}]')).status).toBe(400);
    expect((await post(JSON_TYPE, '["__proto__"]')).body).toEqual(['__proto__']);
  });
});

describe('limits', () => {
  const list = (length: number) => JSON.stringify(Array(length).fill('],[{"'));
  const fields = (count: number, name = (n: number) => `f${n}`) =>
    [...Array(count).keys()].map((n) => `${name(n)}=`).join('&');

  it.each([
    ['max_body_size', 413, JSON_TYPE, (n: number) => '1'.repeat(n)],
    ['max_depth', 400, JSON_TYPE, (n: number) => '['.repeat(n) + ']'.repeat(n)],
    ['max_depth', 400, FORM, (n: number) => `a${'[a]'.repeat(n - 1)}=1`],
    ['max_array_length', 400, JSON_TYPE, list],
    ['max_array_length', 400, FORM, (n: number) => fields(n, () => 'a[]')],
    ['max_fields', 413, FORM, fields],
  ])('take input at %s, and name it one past (%i, %s)', async (limit, status, type, make) => {
    const { post } = await echoApp({ [limit]: 8 });
    expect(await post(type, make(8))).toHaveProperty('body');
    expect(await post(type, make(9))).toMatchObject({
      status,
      code: 'E_LIMIT_EXCEEDED',
      detail: expect.stringContaining(`requests.${limit}`),
    });
  });

  it('pass any JSON that is within them', async () => {
    const { post } = await echoApp({ max_depth: 6, max_array_length: 12 });
    const value = fc
      .jsonValue({ maxDepth: 4 })
      .map((each) => JSON.stringify(each))
      .filter((text) => !text.includes('__proto__'));
    await fc.assert(
      fc.asyncProperty(value, async (text) => {
        expect(JSON.stringify((await post(JSON_TYPE, text)).body)).toBe(text);
      }),
      { seed: 3, numRuns: 200 },
    );
  });
});

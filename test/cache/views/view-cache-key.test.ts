import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataDigests } from '../../../src/cache/views/data-digests.ts';
import { SafeHtml } from '../../../src/support/text/html.ts';
import { openViews } from '../../helpers/open-views.ts';

const CACHE_KEY = Symbol.for('neuron.cacheKey');

class Opaque {
  #secret;
  constructor(secret: string) {
    this.#secret = secret;
  }
  read() {
    return this.#secret;
  }
  toJSON() {
    return {};
  }
}

class Revealing extends Opaque {
  [CACHE_KEY]() {
    return this.read();
  }
}

class Secretive extends Revealing {
  #own;
  constructor(secret: string) {
    super('');
    this.#own = secret;
  }
  own() {
    return this.#own;
  }
}

const hidden = (value: string) => Object.defineProperty({}, 'a', { value });
const accessor = (value: string) => Object.defineProperty({}, 'a', { get: () => value });

test.each<[string, string, (secret: string) => unknown, boolean]>([
  ['a Map', 'v.get(1)', (secret) => new Map([[1, secret]]), true],
  ['a Set', '[...v]', (secret) => new Set([secret]), true],
  ['a Buffer', 'v', (secret) => Buffer.from(secret), true],
  ['a field that is not enumerable', 'v.a', hidden, true],
  ['a field of a list', 'v.a', (a) => Object.assign([], { a }), true],
  ['a field of a date', 'v.a', (a) => Object.assign(new Date(0), { a }), true],
  ['an instance that gives its key', 'v.read()', (secret) => new Revealing(secret), true],
  ['a private field', 'v.read()', (secret) => new Opaque(secret), false],
  ['a private field of a subclass', 'v.own()', (secret) => new Secretive(secret), false],
  ['a function', 'v()', (secret) => () => secret, false],
  ['a field that toJSON hides', 'v.a', (a) => ({ a, toJSON: () => ({}) }), false],
  ['a getter', 'v.a', accessor, false],
  ['an inherited field', 'v.a', (a) => Object.create({ a }), false],
  ['a symbol key', 'v[Symbol.for("a")]', (secret) => ({ [Symbol.for('a')]: secret }), false],
  ['a proxy', 'v.a', (secret) => new Proxy({}, { get: () => secret }), false],
])('%s never shows one render to another', async (_, expression, wrap, cached) => {
  const files = { 'index.eta': `<% const { v } = it %><%= ${expression} %>` };
  const { render, outcomes } = await openViews(files, { cache: { storage: 'memory' } });
  for (const name of ['ann', 'bob', 'ann']) {
    expect(await render({ v: wrap(name) }, { cache: true })).toBe(name);
  }
  expect(outcomes()).toEqual(cached ? ['miss', 'miss', 'hit'] : []);
});

test('values that JSON or a careless join would blur have different digests', () => {
  const one = {};
  const twin = () =>
    new (class {
      [CACHE_KEY]() {}
    })();
  const values = [
    ...[undefined, null, Number.NaN, Infinity, 0, -0, 0n, '0', false, 'false', '\ud800', '\ud801'],
    ...[new Date(0), new Date(0).toJSON(), '<b>', new SafeHtml('<b>'), twin(), twin()],
    ...[{}, [], Object.create(null), new Map(), new Set(), { a: undefined }, hidden('1')],
    ...[{ a: '1' }, { a: 1, b: 2 }, { b: 2, a: 1 }, [undefined], new Array(1), { 0: undefined }],
    ...[['a', 'b'], ['ab', ''], [['a'], 'b'], [['a', 'b']], [one, one], [{}, {}]],
  ];
  const digests = new DataDigests();
  const distinct = new Set(values.map((value) => digests.of(value)));
  expect(distinct).not.toContain(undefined);
  expect(distinct.size).toBe(values.length);
});

test('processes agree on a class, and disagree once its code has changed', () => {
  const digestOf = (body: string) => {
    const source = `class Post { get a() { ${body} } [Symbol.for('neuron.cacheKey')]() {} }`;
    return new DataDigests().of(new Function(`return new (${source})()`)());
  };
  expect(digestOf('return 1')).toBe(digestOf('return 1'));
  expect(digestOf('return 1')).not.toBe(digestOf('return 2'));
});

test('a cycle is cached, and data too deep to walk is rendered uncached', async () => {
  const { render, outcomes } = await openViews({ 'index.eta': 'page' }, { cache: {} });
  const cycle: any = {};
  cycle.self = cycle;
  let deep = {};
  for (let depth = 0; depth < 100_000; depth++) deep = { deep };
  for (const data of [cycle, cycle, deep, deep]) expect(await render(data)).toBe('page');
  expect(outcomes()).toEqual(['miss', 'hit']);
});

test('two values share a digest exactly when they are the same in every detail', () => {
  // A small alphabet of the encoding's own characters, so that near misses are common.
  const text = fc.string({ unit: fc.constantFrom(...'s1:{}u'), maxLength: 2 });
  const value = fc.anything({
    key: text,
    values: [text, fc.constantFrom(0, -0, 1, 1n, true, null, undefined)],
    maxDepth: 2,
    maxKeys: 2,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withSparseArray: true,
  });
  const digests = new DataDigests();
  const values = fc.sample(value, { seed: 5, numRuns: 10_000 });
  const details = values.map((each) => inspect(each, { depth: null }));
  const keys = values.map((each) => digests.of(each));
  const pairs = new Set(keys.map((key, index) => `${key} ${details[index]}`));
  expect(pairs.size).toBeGreaterThan(2000);
  expect(new Set(keys).size).toBe(pairs.size);
  expect(new Set(details).size).toBe(pairs.size);
});

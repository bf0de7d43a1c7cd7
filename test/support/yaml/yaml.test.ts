import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { stringify } from 'yaml';
import { ProblemsError } from '../../../src/support/errors/problems.ts';
import { childOf, fromValue, isBlank, itemsOf, toValue } from '../../../src/support/yaml/node.ts';
import { parseYaml, readYamlFile } from '../../../src/support/yaml/read-yaml.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

const parse = (source: string) => parseYaml(source, 'a.yaml');

afterEach(() => vi.unstubAllEnvs());

describe('parseYaml', () => {
  it('gives each value its place, and its text as typed', () => {
    expect(childOf(childOf(parse('# note\na:\n  b: 007'), 'a'), 'b')).toEqual({
      kind: 'scalar',
      at: { file: 'a.yaml', line: 3, column: 6 },
      value: 7,
      text: '007',
    });
  });

  it.each(['', '# note', '---\n', '~'])('reads %j as blank', (source) => {
    expect(isBlank(parse(source))).toBe(true);
  });

  it('lets own keys win over merged ones, and an earlier merge over a later', () => {
    const root = parse(
      'a: &a { x: 1, y: 1 }\nb: &b { y: 2, z: 2, w: 2 }\nc: { x: 3, <<: [*a, *b], w: 3 }',
    );
    expect(toValue(childOf(root, 'c')!)).toEqual({ x: 3, y: 1, z: 2, w: 3 });
  });

  it.each([
    ['a:\n\tb: 1', /^a.yaml:2:\d+ .*indented with a tab/],
    ['a:\n\u00a0\u00a0b: 1', /^a.yaml:2:1 .*no-break spaces/],
    ['a: 1\nb: 2\na: 3', /^a.yaml:3:1 {2}duplicate key "a"; it is already set on line 1/],
    ['a: {id}', /^a.yaml:1:4 .*unquoted {id}/],
    ['a: { route: /posts/{id} }', /^a.yaml:1:\d+ .*unquoted {id}/],
    ['a: 1\n---\nb: 2', /^a.yaml:2:1 .*second YAML document/],
    ['password: !abc', /^a.yaml:1:11 .*starts with ! .*quote it/],
    ['password: &abc', /^a.yaml:1:\d+ .*&abc .*quote it/],
    ['password: *abc', /^a.yaml:1:11 .*\*abc .*quote it/],
    ['a: &a [*a]', /no finished anchor/],
    ['a: !!omap [x: 1]', /^a.yaml:1:4 .*as a tag/],
    ['<<: 1', /merge key/],
    ['[a]: 1', /a key must be text/],
    ['a: "open', /^a.yaml:1:\d+ {2}invalid YAML/],
  ])('names the cause and the line in %j', (source, message) => {
    expect(() => parse(source)).toThrow(message);
  });

  it('reads back any data that the library writes', () => {
    const property = fc.property(fc.jsonValue({ maxDepth: 3 }), (value) => {
      expect(JSON.stringify(toValue(parse(stringify(value))))).toBe(JSON.stringify(value));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('fails on any other text only with a place', () => {
    const text = fc.string({
      unit: fc.constantFrom(...'a1 \n\t:-[]{},&*!|>"\'#?<%'),
      maxLength: 30,
      size: 'max',
    });
    const property = fc.property(text, (source) => {
      try {
        parse(source);
      } catch (error) {
        expect(error).toBeInstanceOf(ProblemsError);
        expect((error as Error).message).toMatch(/^a.yaml:\d+:\d+ {2}/);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe('limits', () => {
  it('stop aliases that multiply', () => {
    const lines = Array.from(
      { length: 30 },
      (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]`,
    );
    expect(() => parse(['a0: &a0 x', ...lines].join('\n'))).toThrow(
      'raise NEURON_YAML_MAX_EXPANSION',
    );
  });

  it.each(['[', '- ', '{ a: '])('stop nesting by %j before the stack is full', (opening) => {
    expect(() => parse(opening.repeat(20_000))).toThrow('raise NEURON_YAML_MAX_DEPTH');
  });

  it('allow nesting up to the depth that is set', () => {
    vi.stubEnv('NEURON_YAML_MAX_DEPTH', '2');
    expect(toValue(parse('a: [1]'))).toEqual({ a: [1] });
    expect(() => parse('a: [[1]]')).toThrow('more than 2 deep');
  });

  it('stop a large file, and name a variable that is no number', () => {
    const file = join(tempFolder({ 'a.yaml': `a: ${'x'.repeat(2000)}` }), 'a.yaml');
    vi.stubEnv('NEURON_YAML_MAX_SIZE', '1kb');
    expect(() => readYamlFile(file)).toThrow(
      'larger than 1024 bytes. Split it, or raise NEURON_YAML_MAX_SIZE',
    );
    vi.stubEnv('NEURON_YAML_MAX_SIZE', 'big');
    expect(() => readYamlFile(file)).toThrow('NEURON_YAML_MAX_SIZE must be a number');
  });
});

describe('nodes', () => {
  it('keep __proto__ as a key', () => {
    expect(Object.keys(toValue(parse('__proto__: { a: 1 }')) as object)).toEqual(['__proto__']);
  });

  it('count one value as a list of one, and a blank as none', () => {
    expect(['a', '[a, b]', ''].map((source) => itemsOf(parse(source)).map(toValue))).toEqual([
      ['a'],
      ['a', 'b'],
      [],
    ]);
  });

  it('can be made from a value in code, less what is undefined', () => {
    const value = { list: [1, null], act: () => {} };
    expect(toValue(fromValue({ ...value, absent: undefined }))).toStrictEqual(value);
  });
});

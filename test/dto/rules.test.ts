import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { dto, field, ValidationError } from '../../src/dto/index.ts';
import { errorsOf, failuresOf, read, refused, thrownBy } from './helpers.ts';

describe('absent, null and empty', () => {
  const inputs = [undefined, null, ''];

  it.each([
    ['required', field.string(), [refused('required'), refused('required'), refused('required')]],
    ['nullable', field.string().nullable(), [refused('required'), null, refused('required')]],
    [
      'may be empty',
      field.string().length({ min: 0 }),
      [refused('required'), refused('required'), ''],
    ],
    ['optional', field.string().optional(), [undefined, null, '']],
    ['never null', field.string().optional().nullable(false), [undefined, refused('null'), '']],
    ['defaulted', field.string().default('x'), ['x', refused('null'), '']],
    ['optional number', field.integer().optional(), [undefined, null, refused('integer')]],
  ])('%s', (_, subject, expected) => {
    expect(inputs.map((input) => read(subject, input))).toEqual(expected);
  });

  it('leaves an absent key out, and calls a default each time', () => {
    let next = 0;
    const Ticket = dto({
      note: field.string().optional(),
      id: field.integer().default(() => ++next),
    });
    expect([{ ...Ticket.from({}) }, { ...Ticket.from({}) }]).toStrictEqual([{ id: 1 }, { id: 2 }]);
  });
});

describe('rules', () => {
  it('counts characters, not code units', () => {
    const pair = field.string().length({ min: 2, max: 2 });
    expect(['😀😀', '😀', 'ab', 'abc'].map((text) => read(pair, text))).toEqual([
      '😀😀',
      refused('min_length'),
      'ab',
      refused('max_length'),
    ]);
  });

  it('bounds lists, numbers, amounts and times', () => {
    expect(read(field.array().length({ max: 1 }), [1, 2])).toEqual(refused('max_items'));
    expect(read(field.array().length({ min: 1 }), [])).toEqual(refused('min_items'));
    expect(read(field.integer().range({ min: 0 }), -1)).toEqual(refused('min'));
    expect(read(field.float().range({ max: 99.9 }), '99.9')).toBe(99.9);
    const amount = field.currency().range({ min: 9, max: '90071992547409930.00' });
    expect(read(amount, '10')).toBe('10.00');
    expect(read(amount, '90071992547409930.01')).toEqual(refused('max'));
    expect(read(field.date().range({ min: '2024-01-01' }), '2023-12-31')).toEqual(
      refused('earliest'),
    );
    expect(read(field.dateTime().range({ max: new Date(0) }), new Date(1))).toEqual(
      refused('latest'),
    );
  });

  it('refuses more decimals than the precision', () => {
    const inputs = [1.25, 100, 1.255, 1e-7];
    expect(inputs.map((input) => read(field.float().precision(2), input))).toEqual([
      1.25,
      100,
      refused('precision'),
      refused('precision'),
    ]);
    expect(read(field.currency().precision(3), '1.5')).toBe('1.500');
  });

  it('has enums, not-in and instance-of', () => {
    expect(read(field.enum([1, 2]), '2')).toBe(2);
    expect(read(field.enum(['a', 'b']), 'c')).toEqual(refused('enum'));
    expect(read(field.string().lowercase().notIn(['admin']), 'Admin')).toEqual(refused('not_in'));
    expect(read(field.instanceOf(URL), new URL('https://a.de/')).href).toBe('https://a.de/');
    expect(read(field.instanceOf(URL), 'https://a.de/')).toEqual(refused('instance_of'));
  });

  it.each([
    ['/^[a-z]+$/i', 'ABC', 'ABC\n'],
    ['^\\d+$', '12', 'a'],
    ['#^a/b$#', 'a/b', 'ab'],
    ['/\\A\\p{L}[\\pL\\_\\-]*\\z/', 'é_-ß', 'p{L}'],
    [/^a$/g, 'a', 'b'],
  ])('reads the pattern %s', (pattern, good, bad) => {
    const subject = field.string().pattern(pattern);
    expect([good, good, bad].map((text) => read(subject, text))).toEqual([
      good,
      good,
      refused('pattern'),
    ]);
  });

  it('transforms before the rules, and casts after them', () => {
    expect(read(field.string().trim().uppercase().length({ max: 2 }), ' de ')).toBe('DE');
    expect(read(field.string().trim(), '  ')).toEqual(refused('required'));
    expect(read(field.string().cast(BigInt), '12')).toBe(12n);
    expect(read(field.string().cast(BigInt), 'x')).toEqual(refused('cast'));
  });
});

describe('checks', () => {
  it('see only values that keep the declared rules', () => {
    const seen: number[] = [];
    const even = field
      .integer()
      .range({ min: 0 })
      .check((n) => seen.push(n) > 0 && (n % 2 === 0 || 'Odd {label}.'));
    const Count = dto({ n: even });
    expect(failuresOf(Count, { n: -1 })).toEqual(['n min']);
    expect(errorsOf(Count, { n: '3' })).toEqual({ n: ['Odd {label}.'] });
    expect(seen).toEqual([3]);
  });

  const isFree = async (email: string) => email !== 'taken@example.com';
  const Team = dto({
    members: field.array(field.object({ email: field.email().check(isFree, 'Taken.') })),
    name: field.string(),
  });

  it('may be asynchronous, and keep their path and order', async () => {
    const members = [{ email: 'free@example.com' }, { email: 'taken@example.com' }];
    const error = await Team.fromAsync({ members }).catch((thrown) => thrown);
    expect(Object.entries(error.errors)).toEqual([
      ['members.1.email', ['Taken.']],
      ['name', ['Name is required.']],
    ]);
    expect(await Team.safeFromAsync({ members: [members[0]], name: 'A' })).toMatchObject({
      ok: true,
    });
  });

  it('are never skipped by a synchronous call', () => {
    const input = { members: [{ email: 'taken@example.com' }], name: 'A' };
    expect(() => Team.from(input)).toThrow('Use fromAsync()');
    expect(() => Team.safeFrom(input)).toThrow('Use safeFromAsync()');
  });

  it('let their own exceptions through', async () => {
    const Broken = dto({ a: field.string().check(() => Promise.reject(new Error('No database'))) });
    await expect(Broken.safeFromAsync({ a: 'x' })).rejects.toThrow('No database');
  });

  it('can judge the whole object and report on a field', () => {
    const Stay = dto({ start: field.date(), end: field.date() }).check(
      'end',
      ({ start, end }) => end >= start,
      '{label} is too early.',
    );
    expect(errorsOf(Stay, { start: '2024-02-01', end: '2024-01-01' })).toEqual({
      end: ['End is too early.'],
    });
    expect(failuresOf(Stay, { end: '2024-01-01' })).toEqual(['start required']);
  });

  it('can be an outside validator', () => {
    const Point = dto({
      x: field.integer(),
      meta: field.any().check(z.object({ id: z.string() })),
    }).check(z.object({ x: z.number().max(5, 'Too far.') }));
    expect(failuresOf(Point, { x: 1, meta: { id: 1 } })).toEqual(['meta.id custom']);
    expect(errorsOf(Point, { x: 9, meta: { id: 'a' } })).toEqual({ x: ['Too far.'] });
  });
});

describe('errors', () => {
  const Contact = dto({
    userName: field.string().length({ min: 3 }).pattern(/^\w+$/),
    phones: field.array(field.object({ number: field.phoneNumber() })).length({ max: 1 }),
  });
  const input = { userName: '!', phones: [{ number: '202 555 0100' }, { number: 'x' }] };

  it('lists every message of every path', () => {
    const error = thrownBy(() => Contact.from(input));
    expect(error).toBeInstanceOf(ValidationError);
    expect(error.code).toBe('E_VALIDATION');
    expect(error.message).toContain('phones.1.number: Number must be a phone number.');
    expect(error.errors).toEqual({
      userName: [
        'User name must be at least 3 characters.',
        'User name is not in the expected form.',
      ],
      'phones.1.number': ['Number must be a phone number.'],
      phones: ['Phones must have at most 1 item.'],
    });
    expect(error.failures[0]).toMatchObject({ code: 'min_length', params: { min: 3 } });
  });

  it('can stop at the first', () => {
    expect(failuresOf(Contact, input, { failFast: true })).toEqual(['userName min_length']);
  });

  it('takes a message from the rule, the field, the class and the call, in that order', () => {
    const fields = {
      a: field.integer().message('Field').message({ required: 'Rule' }),
      b: field.integer().message('Field'),
      c: field.integer().label('Cost'),
      d: field.integer(),
    };
    const Form = dto(fields, { messages: { required: '{label}: class' } });
    const messages = { required: 'Call', integer: '{value} ist keine Zahl' };
    expect(errorsOf(Form, { d: '{label}' }, { messages })).toEqual({
      a: ['Rule'],
      b: ['Field'],
      c: ['Cost: class'],
      d: ['{label} ist keine Zahl'],
    });
  });

  it('can be translated as a whole', () => {
    const translate = ({ code, params }: any) =>
      code === 'min_length' ? `Mindestens ${params.min}` : undefined;
    expect(errorsOf(Contact, input, { translate }).userName).toEqual([
      'Mindestens 3',
      'User name is not in the expected form.',
    ]);
  });
});

describe('limits', () => {
  const Tree: any = dto({ children: field.array(field.dto(() => Tree)).optional() });
  const nested = (depth: number, wrap: (inner: object) => object) =>
    Array.from({ length: depth }).reduce<object>(wrap, {});

  it('stop deep input, in declared and in free shapes', () => {
    const tree = (depth: number) => nested(depth, (inner) => ({ children: [inner] }));
    expect(Tree.safeFrom(tree(31)).ok).toBe(true);
    expect(Tree.safeFrom(tree(499), { maxDepth: 1000 }).ok).toBe(true);
    for (const mode of ['json', 'form']) {
      expect(thrownBy(() => Tree.from(tree(50_000), { mode })).message).toContain(
        'limit of 64 levels',
      );
    }
    expect(
      read(
        field.any(),
        nested(50_000, (inner) => [inner]),
      ),
    ).toEqual(refused('max_depth'));
  });

  it('stop input that contains itself', () => {
    const loop: any = {};
    loop.children = [loop, loop, loop];
    expect(Tree.safeFrom(loop).failures).toMatchObject([{ code: 'max_depth' }]);
  });

  it('refuse a long list unread', () => {
    expect(read(field.array(field.integer()), new Array(100_000).fill(1))).toHaveLength(100_000);
    expect(read(field.array(field.integer()), new Array(1e9))).toEqual(refused('max_array_length'));
    expect(read(field.any(), [[1, 2, 3]], { maxArrayLength: 2 })).toEqual(
      refused('max_array_length'),
    );
  });

  it('cut the list of errors short, and say so', () => {
    const numbers = field.array(field.integer());
    expect(read(numbers, ['a', 'b'], { maxErrors: 2 })).toEqual(refused('integer', 'integer'));
    expect(read(numbers, ['a', 'b', 'c', 'd'], { maxErrors: 2 })).toEqual(
      refused('integer', 'integer', 'max_errors'),
    );
    expect(read(numbers, new Array(50_000).fill('a')).codes).toHaveLength(201);
  });
});

describe('a mistaken definition', () => {
  it.each([
    [
      () => dto({ a: field.integer().length({ max: 2 }) }),
      'Field "a": length does not apply to type integer.',
    ],
    [
      () => dto({ a: field.array(field.string().range({ min: 1 })) }),
      'Field "a[]": range does not apply',
    ],
    [() => dto({ a: field.integer().range({ min: 2, max: 1 }) }), 'range.min is above range.max'],
    [() => dto({ a: field.email().default('nobody') }), 'the default breaks'],
    [() => dto({ a: field.date({ format: 'd/m/y' }) }), 'needs one each of Y'],
    [() => dto({ a: field.file({ types: ['png'] }) }), '"png" is not a media type'],
    [() => dto({ a: field.string as any }), '"a" is not a field'],
    [() => dto({ a: field.string().to('b'), b: field.string() }), 'both written as "b"'],
    [() => dto({ a: field.string().message({ requird: '' } as any) }), 'Did you mean "required"?'],
    [() => dto({ with: field.string() }), 'map the key with from and to'],
    [() => dto({ ['__proto__']: field.string() }), 'needs the name "__proto__"'],
    [() => field.string().pattern('/[[:alpha:]]/'), 'JavaScript has no "[:alpha:]"'],
    [() => field.string().pattern('/a b/x'), 'JavaScript has no "x"'],
    [() => field.dto(undefined as any), 'import cycle'],
  ])('is refused at once (%#)', (define, message) => {
    expect(thrownBy(define)).toMatchObject({
      code: 'E_INVALID_DTO',
      message: expect.stringContaining(message),
    });
  });
});

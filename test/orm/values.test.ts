import { inspect } from 'node:util';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { dto, field, ValidationError } from '../../src/dto/index.ts';
import { column, model } from '../../src/orm/index.ts';
import { describeEachDatabase, mode } from '../helpers/databases.ts';
import { failure, useTables } from './tables.ts';

class Card extends dto({
  holder: field.string(),
  number: field.string().sensitive(),
  note: field.string().hidden(),
  since: field.dateTime(),
}) {}

class Sample extends model('samples', {
  id: column.id(),
  string: column.string(20).nullable(),
  text: column.text().nullable(),
  integer: column.integer().nullable(),
  bigint: column.bigint().nullable(),
  float: column.float().nullable(),
  decimal: column.decimal(24, 2).nullable(),
  boolean: column.boolean().nullable(),
  date: column.date().nullable(),
  datetime: column.datetime().nullable(),
  json: column.json().nullable(),
  enum: column.enum(['draft', 'live']).nullable(),
  uuid: column.uuid().nullable(),
  card: column.dto(Card).nullable(),
  wide: column.integer().sqlType('bigint').nullable().named('Legacy Wide'),
  words: column
    .string()
    .nullable()
    .transform<string[]>({
      toDatabase: (words) => words.join(' '),
      fromDatabase: (text) => text.split(' '),
    }),
}) {}

const EXACT = {
  string: ['', 'a', 'A', '007', "it's \\ ?", '😀', '😁', '😀'.repeat(20)],
  text: ['x'.repeat(100_000), 'line\r\nbreak'],
  integer: [0, -(2 ** 31), 2 ** 31 - 1],
  bigint: [2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n), 0n],
  float: [0.1 + 0.2, 0.3, 5, -1e300, 5e-300],
  decimal: ['19.90', '-0.01', '1234567890123456789012.34', '1234567890123456789012.35'],
  boolean: [true, false],
  date: ['1975-05-11', '0001-01-01', '9999-12-31'],
  datetime: [
    '2024-03-10T02:30:00.123Z',
    '2024-03-10T02:30:00.124Z',
    '1890-01-01T00:00:00Z',
    '0042-01-01T00:00:00Z',
    '9999-12-31T23:59:59.999Z',
  ].map((text) => new Date(text)),
  json: [[1, 'two', null], [], { a: { b: ['😀'] } }, 'text', 'TEXT', '1', 1, false, '\\u0000'],
  enum: ['draft', 'live'],
  uuid: ['0b9e7c1e-6c1f-4f3a-9d59-6f1e2a3b4c5d'],
  wide: [2 ** 53 - 1],
  words: [['a', 'b'], ['c']],
};

const REFUSED = {
  string: ['x'.repeat(21), 'a\0b', '\ud800', {}, true],
  integer: [2 ** 31, 1.5, 'abc', '', Number.NaN, '1e3'],
  bigint: [2n ** 63n, 2 ** 53, '1.0'],
  float: [Infinity, Number.NaN, ''],
  decimal: ['19.999', '1'.repeat(23), '1,5', '', '.', 1e-7],
  boolean: ['maybe', 2],
  date: ['2023-02-29', '11/05/1975', '0000-01-01', new Date()],
  datetime: [new Date(Number.NaN), '2024-01-01T10:00', '2023-02-30T00:00:00Z', new Date(1e15)],
  json: [{ a: 1n }, ['\0']],
  enum: ['DRAFT'],
  uuid: ['abc'],
};

describeEachDatabase('values', (dialect) => {
  useTables(dialect, [Sample]);
  afterEach(() => vi.unstubAllEnvs());

  it.each(['UTC', 'America/New_York', 'Pacific/Kiritimati'])(
    'come back as saved, and work in filters, in %s',
    async (zone) => {
      vi.stubEnv('TZ', zone);
      for (const [name, values] of Object.entries(EXACT) as [any, any[]][]) {
        const saved = await Sample.createMany(values.map((value) => ({ [name]: value })));
        for (const [index, value] of values.entries()) {
          const found = await Sample.where(name, value).get();
          expect(
            found.map((each: any) => [each.id, each[name]]),
            name,
          ).toEqual([[saved[index]!.id, value]]);
          expect(found[0]!.changedColumns()).toEqual([]);
          expect(await Sample.whereIn(name, [value, value]).count(), name).toBe(1);
        }
      }
    },
  );

  it('survives any text, bigint and instant', async () => {
    const rows = fc.sample(
      fc.record({
        text: fc.string({ unit: 'binary' }).map((text) => text.replaceAll('\0', '')),
        bigint: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
        float: fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
        datetime: fc.date({
          min: new Date('0001-01-01'),
          max: new Date('9999-12-31'),
          noInvalidDate: true,
        }),
      }),
      { seed: 6, numRuns: 200 },
    );
    await Sample.createMany(rows);
    expect(
      await Sample.orderBy('id').select('text', 'bigint', 'float', 'datetime').getRaw(),
    ).toEqual(rows);
  });

  it('refuses what a column cannot hold, by name, and stores nothing', async () => {
    for (const [name, values] of Object.entries(REFUSED)) {
      for (const value of values) {
        const error = await failure(() => Sample.create({ [name]: value }));
        expect(error, inspect(value)).toMatchObject({
          code: 'E_INVALID_VALUE',
          status: 422,
          column: name,
        });
        expect(error.message).toContain(`Sample.${name} must be`);
      }
    }
    expect(await Sample.count()).toBe(0);
  });

  it('gives a saved model the values that a read would', async () => {
    const sample = await Sample.create({
      decimal: 19.9,
      integer: '7',
      bigint: '8',
      datetime: '2024-01-01T01:00:00+01:00',
    });
    expect(sample).toMatchObject({
      decimal: '19.90',
      integer: 7,
      bigint: 8n,
      datetime: new Date('2024-01-01'),
      text: null,
    });
    expect(await Sample.find(sample.id)).toEqual(sample);
    expect(JSON.parse(JSON.stringify(sample)).bigint).toBe('8');
  });

  it('compares and sorts by size', async () => {
    await Sample.createMany([
      { decimal: '10.00', bigint: 2n ** 53n + 1n, integer: 3, datetime: new Date(1001) },
      { decimal: '9.50', bigint: 2n ** 53n, integer: 2, datetime: new Date(1000) },
    ]);
    for (const name of ['decimal', 'bigint', 'datetime'] as const) {
      const [smaller, larger] = await Sample.orderBy(name).get();
      expect(smaller!.id).toBe(2);
      expect(await Sample.where(name, '>', smaller![name]).count()).toBe(1);
      expect(await Sample.max(name)).toEqual(larger![name]);
    }
    expect(await Sample.where('decimal', '<', '9.501').count()).toBe(1);
    expect(await Sample.where('integer', '>', 2.5).count()).toBe(1);
    expect(await Sample.where('integer', '<', 1e12).count()).toBe(2);
    expect(await Sample.sum('bigint')).toBe(2n ** 54n + 1n);
    await Sample.where('id', 1).increment('bigint', 2);
    expect(await Sample.max('bigint')).toBe(2n ** 53n + 3n);
  });

  it('does sums with decimals exactly', async () => {
    // A borrowed SQLite lacks the exact functions, and has 15 digits.
    const whole = mode.isBorrowed && dialect === 'sqlite' ? '1234567890' : '1234567890123456789012';
    await Sample.createMany([{ decimal: `${whole}.34` }, { decimal: '-0.05' }, {}]);
    await Sample.query().increment('decimal', '0.01');
    expect([
      await Sample.sum('decimal'),
      await Sample.min('decimal'),
      await Sample.max('decimal'),
    ]).toEqual([`${whole}.32`, '-0.04', `${whole}.35`]);
  });

  it('sees a change made inside JSON or a Date', async () => {
    await Sample.create({ json: { list: [1] }, datetime: new Date(0) });
    const sample = await Sample.findOrFail(1);
    (sample.json as any).list.push(2);
    sample.datetime!.setTime(5);
    expect(sample.changedColumns()).toEqual(['datetime', 'json']);
    await sample.save();
    sample.datetime!.setTime(6);
    await sample.save();
    expect(await Sample.find(1)).toMatchObject({ json: { list: [1, 2] }, datetime: new Date(6) });
  });

  it('stores a DTO with its hidden and sensitive values, and shows neither', async () => {
    const values = { holder: 'Ann', number: '4111', note: 'private', since: new Date(86_400_001) };
    expect((await Sample.create({ card: values })).card).toBeInstanceOf(Card);
    const sample = await Sample.findOrFail(1);
    expect(sample.card).toBeInstanceOf(Card);
    expect({ ...sample.card }).toEqual(values);
    expect(JSON.stringify(sample)).not.toMatch(/4111|private/);
    expect(sample.changedColumns()).toEqual([]);
    await sample.update({ card: sample.card!.with({ holder: 'Bo' }) });
    expect((await sample.reload()).card).toMatchObject({ holder: 'Bo', number: '4111' });
    await expect(Sample.create({ card: { holder: 'Cy' } })).rejects.toThrow(ValidationError);
  });
});

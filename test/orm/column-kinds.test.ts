import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { column, model } from '../../src/orm/index.ts';
import { sync } from '../../src/orm/migrations/sync.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { failure, useTables } from './tables.ts';

const mood = column.enum(['glad', "it's fine"], { type: 'Mood' });

class Sample extends model('samples', {
  id: column.id(),
  opens: column.time().default('09:30'),
  photo: column.binary().nullable(),
  salt: column.binary(2).default(Buffer.from('ab')),
  mood: mood.default('glad'),
  moods: column.array(mood).default(['glad']),
  words: column.array(column.text().nullable()).default([]),
  counts: column.array(column.bigint()).nullable(),
  flags: column.array(column.boolean()).default([true, false]),
  moments: column.array(column.datetime()).nullable(),
  chunks: column.array(column.binary()).nullable(),
  grid: column.array(column.array(column.integer())).nullable(),
  price: column.integer().default(2),
  doubled: column.integer().generatedAs('price * 2'),
  seenAt: column.datetime().defaultSql('current_timestamp'),
}) {}

describeEachDatabase('times, bytes, arrays and enum types', (dialect) => {
  const tables = useTables(dialect, [Sample]);

  it('reads back what was written, and sees no change in it', async () => {
    const values = {
      opens: '23:59:59.25',
      photo: Buffer.from([0, 255, 128]),
      mood: "it's fine" as const,
      moods: ["it's fine" as const, 'glad' as const],
      counts: [2n ** 63n - 1n],
      moments: [new Date('2024-03-05T18:00:00.123Z')],
      chunks: [Buffer.from([0, 92])],
      grid: [[1], [2]],
    };
    const sample = await Sample.findOrFail((await Sample.create(values)).id);
    expect({ ...sample }).toMatchObject({ ...values, flags: [true, false], doubled: 4 });
    expect(sample.changedColumns()).toEqual([]);
    expect(sample.toJSON()).toMatchObject({ photo: 'AP+A', counts: ['9223372036854775807'] });
    expect(await Sample.where(values).where('mood', 'contains', 'FINE').count()).toBe(1);

    sample.photo![0] = 1;
    sample.words.push('new');
    expect(sample.changedColumns()).toEqual(['photo', 'words']);
  });

  if (dialect !== 'postgres') {
    it('opens arrays in the JSON of version 1', async () => {
      const file = new URL('../fixtures/formats/array-columns-v1.json', import.meta.url);
      const lists = Object.entries(JSON.parse(readFileSync(file, 'utf8')));
      const cells = Object.fromEntries(lists.map(([name, list]) => [name, JSON.stringify(list)]));
      await tables.database.kysely
        .insertInto('samples')
        .values({ id: 77, ...cells })
        .execute();
      expect({ ...(await Sample.findOrFail(77)) }).toMatchObject({
        words: ['a "b"', null],
        counts: [2n ** 63n - 1n],
        flags: [true, false],
        moments: [new Date('2024-03-05T18:00:00.123Z')],
        chunks: [Buffer.from([0, 92])],
        grid: [[1], [2]],
      });
    });
  }

  it('keeps any text in an array', async () => {
    const word = fc.oneof(fc.constantFrom('NULL', '', null, '{a,b}', '\\"', ' é '), fc.string());
    const words = fc.sample(word, { seed: 15, numRuns: 200 });
    const sample = await Sample.create({ words });
    expect((await sample.reload()).words).toEqual(words);
  });

  it.each([
    [{ opens: '25:00' }, 'a time of day'],
    [{ salt: Buffer.from('abc') }, 'at most 2 bytes'],
    [{ photo: 'text' }, 'must be bytes'],
    [{ counts: [null] }, 'each item is a whole number'],
    [{ moods: ['sad'] }, 'each item is one of glad'],
  ])('refuses %o', async (values, message) => {
    expect((await failure(() => Sample.create(values as never))).message).toContain(message);
  });

  it('finds nothing to change in the table that it made', async () => {
    const statements = await tables.statements(() => sync(tables.database, [Sample]));
    expect(
      statements.filter((sql) => /^(alter|do) /.test(sql) || /^create table/.test(sql)),
    ).toEqual([]);
  });
});

import { describe, expect, it } from 'vitest';
import { column, model, softDeletes } from '../../../src/orm/index.ts';
import { describeTables } from '../../../src/orm/schema/describe-tables.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { project } from './project.ts';

const columns = { id: column.id(), name: column.string(), ...softDeletes() };
const tags = (own: object, ...conditions: object[]) =>
  model(
    'tags',
    { ...columns, ...own },
    {
      indexes: conditions.map((where) => ({ columns: ['name'], unique: true, where })) as any,
    },
  ) as any;

describeEachDatabase('a partial unique index', (dialect) => {
  it('lets a trashed row free its name', async () => {
    const app = await project(dialect);
    const Tag = tags({}, { deletedAt: null });
    await app.migrateTo([Tag]);
    const first = await Tag.create({ name: 'news' });
    const taken = { code: 'E_UNIQUE_VIOLATION', columns: ['name'] };
    await expect(Tag.create({ name: 'news' })).rejects.toMatchObject(taken);
    await first.delete();
    await (await Tag.create({ name: 'news' })).delete();
    await Tag.create({ name: 'news' });
    await expect(first.restore()).rejects.toMatchObject(taken);
    expect(Object.keys((await app.rows('select * from tags'))[0])).toEqual([
      'id',
      'name',
      'deleted_at',
    ]);
  });

  it('follows a rename, and is changed, dropped and restored by its condition', async () => {
    const app = await project(dialect);
    const own = { state: column.string(), live: column.boolean(), rank: column.integer() };
    const where = { state: "it's (a) and b", live: true, rank: -1 };
    await app.migrateTo([tags(own, where)]);
    const before = await app.catalogue();

    const { state, ...rest } = own;
    const Renamed = tags(
      { ...rest, phase: state.renamedFrom('state') },
      { live: true, rank: -1, phase: where.state },
    );
    expect((await app.migrateTo([Renamed])).warnings).toEqual([]);
    await Renamed.createMany(
      [-1, 2, 2].map((rank) => ({ name: 'a', phase: where.state, live: true, rank })),
    );
    await expect(Renamed.where('rank', 2).update({ rank: -1 })).rejects.toThrow('name');
    await app.rows('delete from tags');
    await app.rollback();
    await app.discardLatest();

    const { warnings } = await app.migrateTo([tags(own, { live: false })]);
    expect(warnings).toEqual([
      expect.stringMatching(/^The unique index tags_name_\w+ on tags is dropped/),
    ]);
    await app.migrateTo([tags({ state, rank: own.rank })], true);
    await app.rollback(2);
    await app.expectToMatch([tags(own, where)]);
    expect(await app.catalogue()).toEqual(before);
  });
});

describe('the condition of an index', () => {
  it.each([
    [{}, 'gives columns their values'],
    [{ delted: null }, 'has no column "delted"'],
    [
      { deletedAt: '2020-01-01T00:00Z' },
      'deleted_at must be null, text, a whole number or a boolean',
    ],
  ])('refuses %o', (where, message) => {
    expect(() => describeTables([tags({}, where)])).toThrow(message);
  });
});

import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { column, model, timestamps } from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { project } from './project.ts';

const id = column.id();
const users = (columns: object) => model('users', { id, ...columns }) as any;
const posts = (userId: any = column.integer().references('users', { onDelete: 'cascade' })) =>
  model('posts', { id, userId }) as any;

describeEachDatabase('changing tables that hold data', (dialect) => {
  async function withRows(columns: object, ...rows: object[]) {
    const app = await project(dialect);
    const User = users(columns);
    await app.migrateTo([User, posts()]);
    await User.createMany(rows);
    await posts().create({ userId: 1 });
    return { ...app, User };
  }

  it('alters a column in place and keeps the rows that cascade from it', async () => {
    const app = await withRows(
      { name: column.string(10).unique() },
      { name: 'Ann' },
      { name: 'Bob' },
    );
    await app.rows('delete from users where id = 2');
    const User = users({ name: column.string(50).nullable().default('nobody').unique() });
    await app.migrateTo([User, posts()]);

    expect(await app.rows('select * from users')).toEqual([{ id: 1, name: 'Ann' }]);
    expect(await app.rows('select * from posts')).toEqual([{ id: 1, user_id: 1 }]);
    expect((await User.create({ name: 'x'.repeat(50) })).id).toBe(3);
    await app.rows('delete from users');
    expect(await app.rows('select * from posts')).toEqual([]);
  });

  it.each([
    ['string to text', column.string(9), 'é🎉', column.text(), 'é🎉'],
    ['integer to bigint', column.integer(), -5, column.bigint(), -5n],
    ['integer to decimal', column.integer(), -5, column.decimal(12, 2), '-5.00'],
    ['integer to string', column.integer(), 42, column.string(), '42'],
    ['boolean to bigint', column.boolean(), true, column.bigint(), 1n],
    [
      'a longer decimal',
      column.decimal(20, 2),
      '123456789012345678.90',
      column.decimal(24, 4),
      '123456789012345678.9000',
    ],
    ['date to datetime', column.date(), '1975-05-11', column.datetime(), new Date('1975-05-11')],
  ])('widens %s with no flag, and back', async (_, from, before, to, after) => {
    const app = await withRows({ value: from.nullable() }, { value: before }, { value: null });
    const User = users({ value: to.nullable() });
    await app.migrateTo([User, posts()]);
    expect((await User.where('value', after).first()).value).toEqual(after);
    expect((await User.find(2)).value).toBeNull();
    await app.rollback();
    expect((await app.User.where('value', before).first()).value).toEqual(before);
    await app.expectToMatch([app.User]);
  });

  it.each([
    ['a shorter string', column.string(), 'abc', 'abcdef', column.string(3), 'abc'],
    ['text to integer', column.text(), '42', 'many', column.integer(), 42],
    ['bigint to integer', column.bigint(), 7n, 2n ** 40n, column.integer(), 7],
    ['bigint to float', column.bigint(), 7n, 2n ** 53n + 1n, column.float(), 7],
    ['fewer decimals', column.decimal(8, 2), '19.90', '19.99', column.decimal(8, 1), '19.9'],
    ['float to decimal', column.float(), 1.5, 1.555, column.decimal(8, 2), '1.50'],
    ['float to integer', column.float(), 2, 2.5, column.integer(), 2],
    ['integer to boolean', column.integer(), 1, 2, column.boolean(), true],
    ['text to json', column.text(), '[1]', '[1', column.json(), [1]],
    [
      'datetime to date',
      column.datetime(),
      '2020-01-02T00:00Z',
      '2020-01-02T10:00Z',
      column.date(),
      '2020-01-02',
    ],
  ])(
    'narrows %s only with the flag, and only if every value fits',
    async (_, from, good, bad, to, after) => {
      const app = await withRows({ value: from }, { value: good }, { value: bad });
      const User = users({ value: to });
      await expect(app.migrateTo([User])).rejects.toMatchObject({
        code: 'E_DATA_LOSS',
        message: expect.stringContaining('users.value changes from'),
      });
      await expect(app.migrateTo([User], true)).rejects.toThrow(
        /users.value holds a value that does not fit .* \(id = 2\)/,
      );
      await app.expectToMatch([app.User]);
      expect(await app.User.where('value', bad).count()).toBe(1);

      await app.rows('delete from users where id = 2');
      await app.migrate();
      await app.expectToMatch([User]);
      expect((await User.find(1)).value).toEqual(after);
    },
  );

  it('finds a value that does not fit far into a table', async () => {
    const rows = Array.from({ length: 10_050 }, (_, place) => ({
      name: place === 10_020 ? 'long' : 'ok',
    }));
    const app = await withRows({ name: column.string() }, ...rows);
    await expect(app.migrateTo([users({ name: column.string(2) })], true)).rejects.toThrow(
      '(id = 10021)',
    );
  });

  it('drops a column only with the flag, and brings it back blank', async () => {
    const columns = {
      name: column.string(),
      age: column.integer().index(),
      code: column.string().unique(),
    };
    const app = await withRows(
      columns,
      { name: 'Ann', age: 30, code: 'a' },
      { name: 'Bob', age: 9, code: 'b' },
    );
    const User = users({ name: column.string() });
    await expect(app.migrateTo([User])).rejects.toThrow(
      /users.age is dropped[\s\S]*renamedFrom.*--allow-data-loss/,
    );
    expect(readdirSync(app.folder)).toHaveLength(1);

    await app.migrateTo([User], true);
    expect(await app.rows('select * from users where id = 1')).toEqual([{ id: 1, name: 'Ann' }]);
    await app.rollback();
    await app.expectToMatch([users({ ...columns, code: columns.code.nullable() })]);
    expect(await app.rows('select age, code from users where id = 1')).toEqual([
      { age: 0, code: null },
    ]);
  });

  it('renames what is declared, with its index and key, and frees the old name', async () => {
    const app = await withRows({ name: column.string().unique() }, { name: 'Ann' });
    const models = [
      model('users', {
        uid: column.id().renamedFrom('id'),
        fullName: column.string().unique().renamedFrom('name'),
        name: column.string().nullable().unique(),
      }),
      model('posts', {
        id,
        ownerId: column
          .integer()
          .renamedFrom('user_id')
          .references('users.uid', { onDelete: 'cascade' }),
        userId: column.integer().nullable().references('users.uid'),
      }),
    ];
    const { source } = await app.migrateTo(models);
    expect(source.slice(0, source.indexOf('function down'))).not.toContain('drop');
    expect(await app.rows('select * from users')).toEqual([
      { uid: 1, full_name: 'Ann', name: null },
    ]);
    expect(await app.rows('select * from posts')).toEqual([{ id: 1, owner_id: 1, user_id: null }]);
    await app.rollback();
    await app.expectToMatch([app.User, posts()]);
  });

  it('adds a required column only with a value for the rows', async () => {
    const app = await withRows({ name: column.string() }, { name: 'Ann' });
    const columns = {
      name: column.string(),
      role: column.string().default('guest'),
      ...timestamps(),
    };
    await app.migrateTo([users(columns)]);
    const user = await users(columns).find(1);
    expect(user.role).toBe('guest');
    expect(user.createdAt.getTime()).toBeGreaterThan(Date.now() - 600_000);

    const Aged = users({ ...columns, age: column.integer() });
    await expect(app.migrateTo([Aged])).rejects.toThrow(
      'users has rows, which need a value for the new column age',
    );
    await app.expectToMatch([users(columns)]);
    await app.rows('delete from users');
    await app.migrate();
    await app.expectToMatch([Aged]);
  });

  it('makes a column required once its nulls have a value', async () => {
    const app = await withRows({ age: column.integer().nullable() }, { age: null }, { age: 4 });
    const User = users({ age: column.decimal().default('0.50') });
    await expect(app.migrateTo([User])).rejects.toThrow('users.age no longer takes null');
    await expect(
      app.run((schema) => schema.changeColumns('users', { age: column.integer() })),
    ).rejects.toThrow('users.age holds nulls');
    await app.migrateTo([User], true);
    expect((await User.orderBy('id').get()).map(({ age }: any) => age)).toEqual(['0.50', '4.00']);
  });

  it('changes the rule, index and type of a foreign key', async () => {
    const app = await withRows({ name: column.string() }, { name: 'Ann' });
    const userId = column.integer().nullable().references('users', { onDelete: 'set null' });
    await app.migrateTo([app.User, posts(userId.unique())]);
    await app.migrateTo([app.User, posts(userId)]);
    const Wide = model('users', { id: id.sqlType('bigint'), name: column.string() });
    await app.migrateTo([Wide, posts(userId.sqlType('bigint'))], true);
    await app.migrateTo([Wide, posts(column.bigint().nullable())]);
    await app.rollback(3);
    await app.expectToMatch([app.User, posts(userId.unique())]);
    await app.rows('delete from users');
    expect(await app.rows('select * from posts')).toEqual([{ id: 1, user_id: null }]);
  });

  it('refuses a foreign key that rows already break', async () => {
    const app = await withRows({ bossId: column.integer().index() }, { bossId: 7 });
    const User = users({ bossId: column.integer().references('users') });
    await expect(app.migrateTo([User])).rejects.toMatchObject({ code: 'E_MIGRATION_FAILED' });
    await app.expectToMatch([app.User]);
  });
});

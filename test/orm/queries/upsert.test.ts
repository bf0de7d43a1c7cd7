import { describe, expect, it } from 'vitest';
import {
  column,
  model,
  softDeletes,
  timestamps,
  UniqueViolation,
  VersionConflict,
} from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { BLOG, Post, seedBlog, Tag, User } from '../blog.ts';
import { useTables } from '../tables.ts';

class Price extends model(
  'prices',
  {
    id: column.id(),
    shop: column.string(10).default('main'),
    sku: column.string(10),
    barcode: column.string(13).nullable().unique(),
    amount: column.decimal(),
    note: column.string().default('new').guarded(),
    ...timestamps(),
    ...softDeletes(),
  },
  { indexes: [{ columns: ['shop', 'sku'], unique: true }] },
) {}

class Handle extends model(
  'handles',
  {
    id: column.id(),
    name: column.string(10),
    state: column.string(10).default('taken'),
    uses: column.integer(),
    ...softDeletes(),
  },
  { indexes: [{ columns: ['name'], unique: true, where: { deletedAt: null, state: 'taken' } }] },
) {}

class Stock extends model('stocks', {
  id: column.id(),
  sku: column.string(10).unique(),
  amount: column.integer(),
  version: column.version(),
}) {}

const uniqueBy = ['sku', 'shop'];
const upsert = (rows, options = {}) => Price.query().upsert(rows, { uniqueBy, ...options });
const table = async () =>
  (await Price.orderBy('sku').get()).map(({ sku, amount, note }) => `${sku} ${amount} ${note}`);

describeEachDatabase('writing what may exist', (dialect) => {
  const context = useTables(dialect, [...BLOG, Price, Handle, Stock]);

  describe('with upsert', () => {
    it('inserts with defaults, and updates only what was given', async () => {
      const longAgo = new Date('2020-01-01Z');
      await upsert({ sku: 'a', amount: 1, note: 'kept', created_at: longAgo, updatedAt: longAgo });
      await upsert([
        { sku: 'a', amount: 2 },
        { sku: 'b', amount: 3 },
        { sku: 'c', amount: 4, note: 'own' },
      ]);
      expect(await table()).toEqual(['a 2.00 kept', 'b 3.00 new', 'c 4.00 own']);
      const first = await Price.findOrFail(1);
      expect([first.createdAt, first.updatedAt > longAgo]).toEqual([longAgo, true]);
    });

    it('counts the version up, so that an older model cannot overwrite it', async () => {
      const write = (rows, update) => Stock.query().upsert(rows, { uniqueBy: 'sku', update });
      const stale = await Stock.create({ sku: 'a', amount: 1 });
      await write([
        { sku: 'a', amount: 2 },
        { sku: 'b', amount: 2 },
      ]);
      await write({ sku: 'b', amount: 3 }, []);
      expect((await Stock.orderBy('sku').get()).map(({ version }) => version)).toEqual([2, 1]);
      await expect(stale.update({ amount: 4 })).rejects.toThrow(VersionConflict);
    });

    it('updates only the columns named, or none', async () => {
      await upsert({ sku: 'a', amount: 1 });
      await upsert({ sku: 'a', amount: 2, note: 'other' }, { update: ['note'] });
      await upsert(
        [
          { sku: 'a', amount: 3 },
          { sku: 'b', amount: 3 },
        ],
        { update: [] },
      );
      expect(await table()).toEqual(['a 1.00 other', 'b 3.00 new']);
    });

    it('goes by the primary key unless told, and lets the last of two rows win', async () => {
      await Price.query().upsert([
        { id: 7, sku: 'a', amount: 1 },
        { id: '7', sku: 'b', amount: 2 },
      ]);
      await Price.query().upsert({ id: 7, sku: 'c', amount: 3 });
      expect(await table()).toEqual(['c 3.00 new']);
    });

    it('takes many rows in few statements, and makes one row in a race', async () => {
      const rows = Array.from({ length: 1200 }, (_, index) => ({
        sku: `s${index}`,
        amount: index,
      }));
      const sent = await context.statements(() => upsert(rows));
      expect(sent.filter((sql) => sql.startsWith('insert'))).toHaveLength(3);
      await Promise.all([1, 2, 3].map((amount) => upsert({ sku: 'race', amount })));
      expect(await Price.count()).toBe(1201);
    });

    it('refuses a clash on another index, and keeps nothing', async () => {
      await upsert({ sku: 'a', amount: 1, barcode: '1' });
      const rows = [
        { sku: 'b', amount: 2 },
        { sku: 'c', amount: 9, barcode: '1' },
      ];
      await expect(upsert(rows)).rejects.toThrow(UniqueViolation);
      expect(await table()).toEqual(['a 1.00 new']);
    });

    it('leaves a row in the trash unless told', async () => {
      await (await Price.create({ sku: 'a', amount: 1 })).delete();
      await upsert({ sku: 'a', amount: 2 });
      expect(await table()).toEqual([]);
      await upsert({ sku: 'a', amount: 3, deletedAt: null });
      expect(await table()).toEqual(['a 3.00 new']);
    });

    it('goes by a partial index', async () => {
      await (await Handle.create({ name: 'a', uses: 1 })).delete();
      const write = (...rows) => Handle.query().upsert(rows, { uniqueBy: 'name' });
      await write({ name: 'a', uses: 2 });
      await write(
        { name: 'a', uses: 3 },
        ...[4, 5].map((uses) => ({ name: 'a', state: 'free', uses })),
      );
      const rows = await Handle.withTrashed().orderBy('id').get();
      expect(rows.map(({ uses }) => uses)).toEqual([1, 3, 4, 5]);
    });

    it('names what is wrong with a call', async () => {
      const row = { sku: 'a', amount: 1 };
      await expect(upsert(row, { uniqueBy: 'sku' })).rejects.toThrow(
        /needs a unique index on \(sku\)/,
      );
      await expect(upsert(row, { uniqueBy: 'barcode' })).rejects.toThrow(
        /barcode is required for an upsert/,
      );
      await expect(upsert({ ...row, amont: 1 })).rejects.toThrow(/Did you mean "amount"/);
      await expect(upsert({ sku: 'a' })).rejects.toThrow('Price.amount is required.');
      await expect(upsert(row, { updates: [] })).rejects.toThrow(/Did you mean "update"/);
      await expect(Price.where('id', 1).upsert(row, { uniqueBy })).rejects.toThrow(/filter/);
      expect(await Price.count()).toBe(0);
    });
  });

  describe('with updateOrCreate', () => {
    it('gives one model, also in a race', async () => {
      const write = (amount) => Price.query().updateOrCreate({ sku: 'a' }, { amount });
      const models = await Promise.all([1, 2, 3].map(write));
      expect(models.map(({ id, amount }) => [id === models[0].id, amount])).toEqual([
        [true, '1.00'],
        [true, '2.00'],
        [true, '3.00'],
      ]);
      await write(4);
      expect(await table()).toEqual(['a 4.00 new']);
    });

    it('never updates a row outside its query', async () => {
      await Price.create({ sku: 'a', amount: 1 });
      const dear = Price.query().scope((prices) => prices.where('amount', '>', 5));
      await expect(dear.updateOrCreate({ sku: 'a' }, { amount: 9 })).rejects.toThrow(
        UniqueViolation,
      );
      expect(await table()).toEqual(['a 1.00 new']);
    });

    it('relates what it creates on a relation', async () => {
      await seedBlog();
      const posts = (await User.findOrFail(2)).relation('posts');
      expect(await posts.updateOrCreate({ title: 'Alpha' }, { views: 1 })).toMatchObject({
        id: 5,
        authorId: 2,
      });
      expect(await posts.updateOrCreate({ title: 'Delta' }, { views: 1 })).toMatchObject({
        id: 4,
        views: 1,
      });
      const tags = (await Post.findOrFail(1)).relation('tags');
      await tags.updateOrCreate({ name: 'node' });
      await tags.updateOrCreate({ name: 'node' });
      expect([await tags.count(), await Tag.count()]).toEqual([1, 1]);
    });
  });
});

import { readFileSync } from 'node:fs';
import { sql } from 'kysely';
import { beforeEach, describe, expect, it } from 'vitest';
import { column, InvalidQuery, model } from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { BLOG, Comment, idsOf, Post, seedBlog, User } from '../blog.ts';
import { useTables } from '../tables.ts';

class Entry extends model('entries', {
  id: column.id(),
  at: column.datetime().sqlType({ postgres: 'timestamptz(6)', mysql: 'datetime(6)' }),
  rank: column.integer().nullable(),
  price: column.decimal(6, 2),
  serial: column.bigint(),
  score: column.float(),
  word: column.string(),
  done: column.boolean(),
  bytes: column.binary(),
}) {}

class Line extends model('lines', {
  order: column.integer().primary(),
  place: column.integer().primary(),
}) {}

const SIZE = 11;
const entries = () =>
  Array.from({ length: SIZE }, (_, n) => ({
    at: new Date(0),
    rank: n % 3 === 0 ? null : n % 2,
    price: [9.5, 10, 100][n % 3],
    serial: 2n ** 60n + BigInt(n % 4),
    score: 0.1 * (n % 4) + 0.2,
    word: ['a', 'B', "é'", '😀'][n % 4],
    done: n % 2 === 0,
    bytes: Buffer.from([255, n % 3]),
  }));

/** The ids of each page, from `cursor` on, and the last page. */
async function walk(query, toward: string, cursor = null, size = 3) {
  const pages = [];
  for (
    let page = await query.cursorPaginate(cursor, size);
    ;
    page = await query.cursorPaginate(page[toward], size)
  ) {
    pages.push(idsOf(page.collection));
    if (page[toward] === null || pages.length > SIZE) return { pages, last: page };
  }
}

async function expectExactPages(query, size = 3) {
  const { pages, last } = await walk(query, 'nextCursor', null, size);
  expect(pages.flat()).toEqual(idsOf((await query.paginate(1, 100)).collection));
  const back = await walk(query, 'previousCursor', last.previousCursor, size);
  expect(back.pages.reverse()).toEqual(pages.slice(0, -1));
  return pages.flat();
}

describeEachDatabase('walking through rows', (dialect) => {
  const context = useTables(dialect, [...BLOG, Entry, Line]);
  beforeEach(async () => void (await Entry.createMany(entries())));

  describe('by cursor', () => {
    it('is exact in both directions, with ties and nulls, for each kind of column', async () => {
      for (const name of ['rank', 'price', 'serial', 'score', 'word', 'done', 'bytes', 'at']) {
        await expectExactPages(Entry.orderBy(name));
        await expectExactPages(Entry.select('id').orderBy(name, 'desc').orderBy('rank'));
      }
    });

    it('tells microseconds apart', async () => {
      for (let id = 1; id <= SIZE; id++) {
        const at = `2024-03-05 18:00:00.000${900 - Math.floor(id / 2)}${dialect === 'postgres' ? 'Z' : ''}`;
        await sql`update entries set at = ${at} where id = ${id}`.execute(context.database.kysely);
      }
      const ids = await expectExactPages(Entry.orderBy('at'));
      expect(ids).toEqual([10, 11, 8, 9, 6, 7, 4, 5, 2, 3, 1]);
    });

    it('sorts by a count or a joined model, and loads relations', async () => {
      await seedBlog();
      await expectExactPages(Post.withCount('comments').orderBy('commentsCount', 'desc'), 1);
      await expectExactPages(
        Post.leftJoin(Comment, 'comments.postId', 'posts.id').orderBy('comments.body'),
        2,
      );
      const page = await Post.select('title').with('author').cursorPaginate(undefined, '1');
      expect(JSON.parse(JSON.stringify(page))).toEqual({
        pageSize: 1,
        previousCursor: null,
        nextCursor: expect.stringMatching(/^[\w-]+$/),
        collection: [
          { title: 'Alpha', authorId: 1, author: { id: 1, name: 'Ann', role: 'member' } },
        ],
      });
    });

    it('is not shifted by rows that go, and finds its way back from an empty page', async () => {
      const { nextCursor } = await Entry.query().cursorPaginate('', 3);
      await Entry.destroyMany([1, 3]);
      expect(idsOf((await Entry.query().cursorPaginate(nextCursor, 2)).collection)).toEqual([4, 5]);
      await Entry.where('id', '>', 3).delete();
      const empty = await Entry.query().cursorPaginate(nextCursor, 2);
      expect([empty.collection, empty.nextCursor]).toEqual([[], null]);
      expect(idsOf((await Entry.query().cursorPaginate(empty.previousCursor)).collection)).toEqual([
        2,
      ]);
    });

    it('opens a cursor of version 1', async () => {
      const cursor = readFileSync('test/fixtures/formats/cursor-v1.txt', 'utf8').trim();
      const page = await Entry.orderBy('price', 'desc').cursorPaginate(cursor, 3);
      expect(idsOf(page.collection)).toEqual([8, 11, 1]);
    });

    it('refuses a cursor that is broken or of another order', async () => {
      const { nextCursor } = await Entry.orderBy('rank').cursorPaginate(null, 3);
      const parts = JSON.parse(Buffer.from(nextCursor, 'base64url').toString());
      const forged = (cell) =>
        Buffer.from(JSON.stringify(parts.with(3, cell))).toString('base64url');
      for (const cursor of ['x', '{}', 'MQ', ['a'], 'a'.repeat(9000), forged({}), forged('\0')])
        await expect(Entry.orderBy('rank').cursorPaginate(cursor)).rejects.toThrow(
          /cursor is not one of/,
        );
      await expect(Entry.orderBy('price').cursorPaginate(nextCursor)).rejects.toThrow(InvalidQuery);
      const outcome = await Entry.orderBy('rank')
        .cursorPaginate(forged('abc'))
        .catch((error) => error);
      expect(outcome).toEqual(
        dialect === 'postgres'
          ? expect.any(InvalidQuery)
          : expect.objectContaining({ pageSize: 20 }),
      );
    });

    it('refuses an order that it cannot keep, or would give away', async () => {
      await expect(User.orderBy('token').cursorPaginate()).rejects.toThrow(
        /token, which is hidden/,
      );
      await expect(Entry.orderByRaw('1').cursorPaginate()).rejects.toThrow(/raw SQL/);
      await expect(Entry.groupBy('rank').cursorPaginate()).rejects.toThrow(/groups/);
      await expect(Post.crossJoin('users').cursorPaginate()).rejects.toThrow(/by name/);
    });
  });

  describe('in batches', () => {
    async function visit(query, each, size = 3) {
      const seen = [];
      for await (const batch of query.batches(size)) {
        seen.push(...batch);
        await each(batch);
      }
      return seen;
    }

    it.each([
      ['a column', () => Entry.orderBy('rank', 'desc')],
      ['raw SQL', () => Entry.select('word').orderByRaw('id % 3')],
      [
        'an alias, within limits',
        () => Entry.select('id', 'price as cost').orderBy('cost').offset(1).limit(8),
      ],
    ])('skips no row that follows deleted ones, in an order by %s', async (_, query) => {
      const expected = idsOf(await query().addSelect('id').orderBy('id').get());
      expect(idsOf(await visit(query(), (batch) => Entry.destroyMany(idsOf(batch))))).toEqual(
        expected,
      );
    });

    it('gives a row once although it moves, and not at all once it has gone', async () => {
      const seen = await visit(Entry.orderBy('serial'), async (batch) => {
        await Entry.whereIn('id', idsOf(batch)).increment('serial', 100);
        await Entry.destroy(8);
      });
      expect(idsOf(seen)).toEqual([1, 5, 9, 2, 6, 10, 3, 7, 11, 4]);
    });

    it('gives each match of a join', async () => {
      await seedBlog();
      const query = Post.join(Comment, 'comments.postId', 'posts.id')
        .select('comments.body')
        .orderBy('comments.body');
      const seen = await visit(query, (batch) => batch[0].id === 4 && Post.destroy(4), 1);
      expect(seen.map(({ body }) => body)).toEqual(['first', 'fourth', 'second', 'third']);
    });

    it('walks by a composite key', async () => {
      await Line.createMany(
        [1, 2, 3].flatMap((order) => [1, 2].map((place) => ({ order, place }))),
      );
      for (const query of [Line.orderBy('place'), Line.query()])
        expect(await visit(query, () => {})).toHaveLength(6);
      await visit(Line.query(), (batch) => Promise.all(batch.map((line) => line.delete())));
      expect(await Line.count()).toBe(0);
    });
  });
});

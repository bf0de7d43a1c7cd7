import { sql } from 'kysely';
import { beforeEach, describe, expect, it } from 'vitest';
import {
  belongsToMany,
  column,
  hasMany,
  hasManyThrough,
  model,
  timestamps,
} from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { idsOf } from '../blog.ts';
import { useTables } from '../tables.ts';
import { Album, Band, Credit, Label, Player, Review, Song, STUDIO, seedStudio } from './studio.ts';

class Gig extends model('gigs', { id: column.id() }) {
  static relations = { players: belongsToMany(() => Player) };
}
class GigPlayer extends model('gig_player', {
  id: column.id(),
  gigId: column.integer(),
  playerId: column.integer(),
  ...timestamps(),
}) {}

describeEachDatabase('relations', (dialect) => {
  const context = useTables(dialect, [...STUDIO, Gig, GigPlayer]);
  beforeEach(seedStudio);
  const playersOf = async (id) => (await Song.findOrFail(id)).relation('players');
  const roles = (players) => players.map(({ name, pivot }) => `${name} ${pivot.role}`);

  describe('with values on the pivot', () => {
    it('write them, and load them as a model on each row', async () => {
      await (await playersOf(1)).attach([1, 2], { role: 'drums', fee: 5 });
      await (await playersOf(2)).attach(1);
      const [first, second] = await Song.with('players').orderBy('id').get();
      expect(roles(first.players)).toEqual(['Ann drums', 'Bob drums']);
      expect(roles(second.players)).toEqual(['Ann voice']);
      const { pivot } = first.players[0];
      expect(pivot).toBeInstanceOf(Credit);
      expect([pivot.fee, pivot.createdAt]).toEqual(['5.00', expect.any(Date)]);
      const json = JSON.parse(JSON.stringify(first)).players[0];
      expect(Object.keys(json)).toEqual(['id', 'name', 'pivot']);
      expect(json.pivot).not.toHaveProperty('fee');
      await pivot.update({ role: 'voice' });
      expect(roles(await (await playersOf(1)).orderBy('id').get())).toEqual([
        'Ann voice',
        'Bob drums',
      ]);
    });

    it('change only what is given, on pairs that exist', async () => {
      const players = await playersOf(1);
      await players.attach([1, 2], { role: 'drums', fee: 5 });
      await players.attach(1);
      await players.sync(
        new Map([
          [1, { fee: 7, songId: 4 }],
          [3, { role: 'drums' }],
        ]),
      );
      await players.create({ name: 'Di' }, { fee: 1 });
      const rows = await Credit.orderBy('playerId').get();
      expect(rows.map(({ songId, playerId, role, fee }) => [songId, playerId, role, fee])).toEqual([
        [1, 1, 'drums', '7.00'],
        [1, 3, 'drums', null],
        [1, 4, 'voice', '1.00'],
      ]);
    });

    it('filter, sort and limit by them', async () => {
      await (await playersOf(1)).attach(
        new Map([
          [1, { fee: 9 }],
          [2, { fee: 10, role: 'drums' }],
        ]),
      );
      await (await playersOf(2)).attach(3);
      const dearest = (players) => players.orderBy('pivot.fee', 'desc').limit(1);
      const songs = await Song.with('players', dearest).orderBy('id').limit(2).get();
      expect(songs.map(({ players }) => roles(players))).toEqual([['Bob drums'], ['Cy voice']]);
      const drumming = (players) => players.where('pivot.role', 'drums');
      expect(idsOf(await Song.whereHas('players', drumming).get())).toEqual([1]);
      expect(await drumming(await playersOf(1)).update({ name: 'Ringo' })).toBe(1);
      expect((await Player.findOrFail(2)).name).toBe('Ringo');
    });

    it('make one pair in a race, and bring one back from the trash', async () => {
      const players = await playersOf(1);
      await Promise.all([players.attach([1, 2]), players.attach([2, 1])]);
      expect(await Credit.count()).toBe(2);
      await Credit.where('playerId', 1).delete();
      expect(idsOf(await players.get())).toEqual([2]);
      await players.attach(1);
      expect(await players.count()).toBe(2);
    });

    it('refuse a wrong value, and keep nothing', async () => {
      const players = await playersOf(1);
      await expect(players.attach(1, { rol: 'drums' })).rejects.toThrow(/Did you mean "role"/);
      await expect(players.attach([1, 2], { role: 'harp' })).rejects.toThrow(/one of voice/);
      await expect(players.attach(1, 2)).rejects.toThrow(/in a list/);
      const fans = (await Band.findOrFail(1)).relation('fans');
      await expect(fans.attach('Ann', { since: 1 })).rejects.toThrow(/give it a model/);
      expect(await Credit.count()).toBe(0);
    });
  });

  it('fill the timestamps of a pivot that they know only by name', async () => {
    const before = new Date();
    await (await Gig.create({})).relation('players').attach([1, 2]);
    expect(
      await GigPlayer.where('createdAt', '>=', before).where('updatedAt', '>=', before).count(),
    ).toBe(2);
  });

  it('pair by keys other than the primary ones', async () => {
    const band = await Band.findOrFail(2);
    await band.relation('fans').attach([await Player.findOrFail(3), 'Ann']);
    const { rows } = await sql`select * from fans order by player_name`.execute(
      context.database.kysely,
    );
    expect(rows).toEqual([
      { band_code: 'b', player_name: 'Ann' },
      { band_code: 'b', player_name: 'Cy' },
    ]);
    expect(idsOf(await band.load('fans'))).toEqual([1, 3]);
    await band.relation('fans').sync(['Cy']);
    expect(idsOf(band.fans)).toEqual([3]);
    expect(idsOf(await Band.whereHas('fans').get())).toEqual([2]);
  });

  describe('through others', () => {
    it('load, count and filter, and pass over the trash on the way', async () => {
      const load = () => Band.with('songs').withCount('songs').orderBy('id').get();
      const summary = (bands) => bands.map((band) => [idsOf(band.songs), band.songsCount]);
      expect(summary(await load())).toEqual([
        [[1, 2, 3], 3],
        [[4], 1],
        [[], 0],
      ]);
      expect(idsOf(await Band.whereHas('songs', (songs) => songs.where('id', 4)).get())).toEqual([
        2,
      ]);
      const last = await Band.with('songs', (songs) => songs.orderBy('id', 'desc').limit(1))
        .orderBy('id')
        .get();
      expect(last.map(({ songs }) => idsOf(songs))).toEqual([[3], [4], []]);
      await Album.destroy(1);
      expect(summary(await load())[0]).toEqual([[3], 1]);
      const songs = await Song.with('band').orderBy('id').get();
      expect(songs.map(({ band }) => band?.code)).toEqual([undefined, undefined, 'a', 'b']);
    });

    it('give a row once, however many ways lead to it', async () => {
      for (const id of [1, 2, 3, 4]) await (await playersOf(id)).attach(id < 4 ? [1, 2] : [2]);
      const bands = await Band.with('players').withCount('players').orderBy('id').get();
      expect(bands.map((band) => [idsOf(band.players), band.playersCount])).toEqual([
        [[1, 2], 2],
        [[2], 1],
        [[], 0],
      ]);
      expect(await bands[0].relation('players').count()).toBe(2);
      expect(await bands[1].relation('players').update({ name: 'Both' })).toBe(1);
      await expect(bands[0].relation('songs').create({})).rejects.toThrow(/cannot create/);
    });
  });

  describe('that are polymorphic', () => {
    beforeEach(async () => {
      await (await Album.findOrFail(1)).relation('reviews').create({});
      await (await Song.findOrFail(1)).relation('reviews').create({});
      await (await Song.findOrFail(3)).relation('reviews').create({});
      await Review.create({});
    });

    it('load each owner from its own table', async () => {
      const query = Review.select('id').with('subject.reviews').orderBy('id');
      const reviews = await query.get();
      const owners = reviews.map(({ subject }) => subject && [subject.constructor, subject.id]);
      expect(owners).toEqual([[Album, 1], [Song, 1], [Song, 3], null]);
      expect(idsOf(reviews[1].subject.reviews)).toEqual([2]);
      expect(await reviews[1].relation('subject').first()).toBeInstanceOf(Song);
      expect(await (await Review.findOrFail(1)).load('subject')).toBeInstanceOf(Album);
    });

    it('never take the rows of another type with the same key', async () => {
      const song = await Song.with('reviews', 'review').withCount('reviews').findOrFail(1);
      expect([idsOf(song.reviews), song.review.id, song.reviewsCount]).toEqual([[2], 2, 1]);
      expect(idsOf(await Album.whereHas('reviews').get())).toEqual([1]);
      const band = await Band.with('reviews').findOrFail(1);
      expect([idsOf(band.reviews), await band.relation('reviews').count()]).toEqual([[1], 1]);
      const third = (subjects) => subjects.where('id', 3);
      expect(idsOf(await Review.whereHas('subject', third).get())).toEqual([3]);
      expect(idsOf(await Review.whereDoesntHave('subject').get())).toEqual([4]);
      await song.destroy();
      expect(idsOf(await Review.orderBy('id').get())).toEqual([1, 3, 4]);
    });

    it('share one pivot', async () => {
      await Label.createMany([{}, {}]);
      const [album, song] = [await Album.findOrFail(1), await Song.findOrFail(1)];
      await album.relation('labels').attach([1, 2]);
      await song.relation('labels').sync([2]);
      expect([idsOf(await album.load('labels')), idsOf(await song.load('labels'))]).toEqual([
        [1, 2],
        [2],
      ]);
      const labels = await Label.with('songs').orderBy('id').get();
      expect(labels.map(({ songs }) => idsOf(songs))).toEqual([[], [1]]);
      await song.relation('labels').detach();
      expect(await album.relation('labels').count()).toBe(2);
    });

    it('refuse a type that is not listed', async () => {
      await Review.create({ subjectType: 'film', subjectId: '1' });
      await expect(Review.with('subject').get()).rejects.toThrow(/subjectType holds "film"/);
      expect(() => Review.withCount('subject')).toThrow(/several models/);
    });
  });
});

it.each([
  [hasManyThrough(() => Song, 'albums'), /needs a path/],
  [hasManyThrough(() => Song, 'albums.song'), /Album has no relation "song". Did you mean "songs"/],
  [hasManyThrough(() => Band, 'albums.songs'), /Album.songs must lead to Band/],
  [hasManyThrough(() => Song, 'wrong.songs'), /needs itself/],
  [hasMany(() => Review, { as: 'subject' }), /Review.subject must lead to Shelf/],
  [belongsToMany(() => Song, { pivot: () => Credit }), /Credit has no column "shelf_id"/],
])('names the mistake in a relation: %#', (wrong, message) => {
  class Shelf extends model('shelves', { id: column.id() }) {
    static relations = { albums: hasMany(() => Album, { foreignKey: 'bandId' }), wrong };
  }
  expect(() => Shelf.with('wrong')).toThrow(message);
});

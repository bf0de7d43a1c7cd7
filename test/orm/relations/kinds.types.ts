import { expectTypeOf } from 'vitest';
import { type Album, Band, Review, Song } from './studio.ts';

const song = await Song.with('players', 'band')
  .with('labels', (all) => all.limit(1))
  .findOrFail(1);
expectTypeOf(song.players[0]!.pivot.role).toEqualTypeOf<'voice' | 'drums'>();
expectTypeOf(song.labels[0]!.pivot.itemType).toEqualTypeOf<string>();
expectTypeOf(song.band?.code).toEqualTypeOf<string | undefined>();
expectTypeOf((await song.relation('players').firstOrFail()).pivot.fee).toEqualTypeOf<
  string | null
>();
song.relation('players').attach([1, 2], { role: 'drums' });
song.relation('players').sync(new Map([[1, { fee: 1 }]]));
// @ts-expect-error
song.relation('players').attach(1, { role: 'harp' });

const band = await Band.with('songs.players', 'fans').findOrFail(1);
expectTypeOf(band.songs[0]!.players[0]!.name).toEqualTypeOf<string>();
// @ts-expect-error: the pivot has no model
band.fans[0]!.pivot;
// @ts-expect-error: the pivot has no model
band.relation('fans').attach('Ann', {});
// @ts-expect-error: it is indirect
band.relation('songs').create({});

const { subject } = await Review.with('subject')
  .whereHas('subject', (any) => any.where('id', 1))
  .findOrFail(1);
expectTypeOf(subject).toExtend<Album | Song | null>();
if (subject instanceof Song) expectTypeOf(subject.albumId).toEqualTypeOf<number>();
expectTypeOf(
  (await Review.with('subject.reviews').findOrFail(1)).subject!.reviews[0]!.id,
).toEqualTypeOf<number>();

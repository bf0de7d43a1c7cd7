import {
  belongsTo,
  belongsToMany,
  column,
  hasMany,
  hasManyThrough,
  hasOne,
  hasOneThrough,
  model,
  morphTo,
  softDeletes,
  timestamps,
} from '../../../src/orm/index.ts';

export class Band extends model('bands', { id: column.id(), code: column.string(8).unique() }) {
  static relations = {
    albums: hasMany(() => Album),
    songs: hasManyThrough(() => Song, 'albums.songs'),
    players: hasManyThrough(() => Player, 'albums.songs.players'),
    reviews: hasManyThrough(() => Review, 'albums.reviews'),
    fans: belongsToMany(() => Player, {
      pivot: 'fans',
      ownerKey: 'code',
      foreignKey: 'band_code',
      relatedOwnerKey: 'name',
      relatedKey: 'player_name',
    }),
  };
}

export class Album extends model('albums', {
  id: column.id(),
  bandId: column.integer().references(() => Band),
  ...softDeletes(),
}) {
  static relations = {
    band: belongsTo(() => Band),
    songs: hasMany(() => Song),
    reviews: hasMany(() => Review, { as: 'subject' }),
    labels: belongsToMany(() => Label, { pivot: () => Labelling, as: 'item' }),
  };
}

export class Song extends model('songs', {
  id: column.id(),
  albumId: column.integer().references(() => Album),
}) {
  static relations = {
    album: belongsTo(() => Album),
    band: hasOneThrough(() => Band, 'album.band'),
    players: belongsToMany(() => Player, { pivot: () => Credit }),
    reviews: hasMany(() => Review, { as: 'subject', dependent: 'deleteAll' }),
    review: hasOne(() => Review, { as: 'subject' }),
    labels: belongsToMany(() => Label, { pivot: () => Labelling, as: 'item' }),
  };
}

export class Player extends model('players', {
  id: column.id(),
  name: column.string(20).unique(),
}) {
  static relations = { songs: belongsToMany(() => Song, { pivot: () => Credit }) };
}

export class Credit extends model(
  'credits',
  {
    id: column.id(),
    songId: column.integer().references(() => Song),
    playerId: column.integer().references(() => Player),
    role: column.enum(['voice', 'drums']).default('voice'),
    fee: column.decimal().nullable().hidden(),
    ...timestamps(),
    ...softDeletes(),
  },
  { indexes: [{ columns: ['songId', 'playerId'], unique: true }] },
) {}

export class Review extends model('reviews', {
  id: column.id(),
  subjectType: column.string(20).nullable(),
  subjectId: column.string(36).nullable(),
}) {
  static relations = { subject: morphTo(() => ({ album: Album, song: Song })) };
}

export class Label extends model('labels', { id: column.id() }) {
  static relations = {
    labellings: hasMany(() => Labelling),
    songs: hasManyThrough(() => Song, 'labellings.item'),
  };
}

export class Labelling extends model('labellings', {
  id: column.id(),
  labelId: column.integer().references(() => Label),
  itemType: column.string(20),
  itemId: column.integer(),
}) {
  static relations = { item: morphTo(() => ({ album: Album, song: Song })) };
}

export const STUDIO = [Band, Album, Song, Player, Credit, Review, Label, Labelling];

/** Band 1 has the albums 1 (songs 1, 2) and 2 (song 3), band 2 the album 3 (song 4), band 3 none. */
export async function seedStudio() {
  await Band.createMany(['a', 'b', 'c'].map((code) => ({ code })));
  await Album.createMany([1, 1, 2].map((bandId) => ({ bandId })));
  await Song.createMany([1, 1, 2, 3].map((albumId) => ({ albumId })));
  await Player.createMany(['Ann', 'Bob', 'Cy'].map((name) => ({ name })));
}

import { belongsToMany, column, model, softDeletes, timestamps } from '../../../src/orm/index.ts';

export const TRICKY = `it's "q" \\ \\n \${x} \`t\` ? $1 */ -- ;\n\u2028 é 日本 🎉`;

export class Author extends model('authors', {
  id: column.id(),
  email: column.string(120).unique(),
  password: column.password(),
  mentorId: column
    .integer()
    .nullable()
    .references(() => Author, { onDelete: 'set null' }),
  bestArticleId: column
    .uuid()
    .nullable()
    .references(() => Article),
  ...timestamps(),
}) {}

export class Article extends model(
  'articles',
  {
    id: column.uuid().primary(),
    authorId: column.integer().references(() => Author, { onDelete: 'cascade' }),
    slug: column.string(80),
    state: column.enum(['draft', "it's live"]).default("it's live").index(),
    ...softDeletes(),
  },
  { indexes: [{ columns: ['authorId', 'slug'], unique: true }, { columns: ['authorId'] }] },
) {
  static relations = { labels: belongsToMany(() => Label) };
}

export class Label extends model('labels', { id: column.id(), name: column.text().index() }) {}

export const DEFAULTS = {
  short: TRICKY,
  long: `${TRICKY} ${'and on '.repeat(20)}`,
  emoji: '🎉',
  emojiText: "🎉 it's",
  lines: 'a\nb',
  word: 'NULL',
  blank: '',
  count: -7,
  big: 9007199254740993n,
  ratio: 1e-7,
  huge: 1.5e21,
  price: '19.90',
  yes: true,
  no: false,
  day: '1975-05-11',
  instant: new Date('2020-02-03T04:05:06.789Z'),
  list: ['a', 1],
  tree: { z: [{ text: TRICKY }], a: null },
  token: '3f2b8c1e-1111-4222-8333-444455556666',
  small: 3,
};

export class Sample extends model('samples', {
  id: column.id(),
  short: column.string().default(DEFAULTS.short),
  long: column.text().default(DEFAULTS.long),
  emoji: column.string().default(DEFAULTS.emoji),
  emojiText: column.text().default(DEFAULTS.emojiText),
  lines: column.string().default(DEFAULTS.lines),
  word: column.string().nullable().default(DEFAULTS.word),
  blank: column.string().default(DEFAULTS.blank),
  count: column.integer().default(DEFAULTS.count),
  big: column.bigint().default(DEFAULTS.big),
  ratio: column.float().default(DEFAULTS.ratio),
  huge: column.float().default(DEFAULTS.huge),
  price: column.decimal(8, 2).default(DEFAULTS.price),
  yes: column.boolean().default(DEFAULTS.yes),
  no: column.boolean().default(DEFAULTS.no),
  day: column.date().default(DEFAULTS.day),
  instant: column.datetime().default(DEFAULTS.instant),
  list: column.json().default(DEFAULTS.list),
  tree: column.json().default(DEFAULTS.tree),
  token: column.uuid().default(DEFAULTS.token),
  small: column.integer().sqlType('INT2').default(DEFAULTS.small),
  code: column.string().sqlType({ postgres: 'char(3)' }).nullable(),
  made: column
    .integer()
    .nullable()
    .default(() => 5),
}) {}

export class Odd extends model('odd "table" `name`', {
  key: column.id().named('Key'),
  order: column.string().named(`it's "a" \`b\` \${c}`).unique(),
  proto: column.string().named('__proto__').nullable(),
  next: column.string().named('then').nullable(),
  long: column
    .integer()
    .named(`very_${'long_'.repeat(10)}name`)
    .nullable()
    .references(() => Author, { onDelete: 'restrict' }),
}) {}

export const ALL = [Article, Author, Label, Sample, Odd];

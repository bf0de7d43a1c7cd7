import { inspect } from 'node:util';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { dto, field } from '../../src/dto/index.ts';
import {
  belongsTo,
  column,
  hasMany,
  ModelNotFound,
  model,
  transaction,
  UniqueViolation,
} from '../../src/orm/index.ts';
import { sync } from '../../src/orm/migrations/sync.ts';
import { describeTables } from '../../src/orm/schema/describe-tables.ts';
import { describeEachDatabase, freshDatabase } from '../helpers/databases.ts';
import { BLOG, idsOf, Post, seedBlog, Tag, User } from './blog.ts';
import { failure, useTables } from './tables.ts';

let counter = 0;
class Seat extends model(
  'seats',
  {
    number: column.id().named('seat_no'),
    rowName: column.string(),
    place: column.integer().default(() => ++counter),
    extras: column.json<string[]>().default([]),
  },
  { indexes: [{ columns: ['rowName', 'place'], unique: true }] },
) {
  selected = false;
}

class Ticket extends model('tickets', { id: column.id() }) {}

const calls: unknown[] = [];
class Note extends model('notes', { id: column.id(), text: column.string() }) {
  override beforeSave() {
    this.text = this.text.trim();
  }
  override async afterSave(outcome: object) {
    calls.push(outcome);
    if (this.text === 'bad') throw new Error('no');
  }
  override beforeDelete() {
    calls.push(`before ${this.isStored}`);
  }
  override afterDelete() {
    calls.push(`after ${this.isStored}`);
    if (this.text === 'keep') throw new Error('no');
  }
}

describeEachDatabase('models', (dialect) => {
  const db = useTables(dialect, [...BLOG, Seat, Ticket, Note]);

  it('creates, finds, updates and deletes', async () => {
    const user = new User({ name: 'Ann' });
    expect([user.isStored, user.role]).toEqual([false, 'member']);
    await user.save();
    expect(await User.find(user.id)).toEqual(user);
    expect(await User.first()).toBeInstanceOf(User);
    await user.update({ name: 'Anna' });
    expect(await User.all()).toMatchObject([{ id: 1, name: 'Anna' }]);
    await user.delete();
    expect([user.isStored, await User.find(1), await User.first()]).toEqual([false, null, null]);
    expect(idsOf(await Ticket.createMany([{}, {}]))).toEqual([1, 2]);
  });

  it('writes only the columns that changed, and nothing if none did', async () => {
    await seedBlog();
    const [one, other] = [await Post.findOrFail(1), await Post.findOrFail(1)];
    expect(await db.statements(() => one.update({ title: 'Alpha', price: 9.5 }))).toEqual([]);
    await one.update({ title: 'New' });
    await other.update({ views: 11 });
    one.title = 'Unsaved';
    expect(await one.reload()).toMatchObject({ title: 'New', views: 11 });
    expect(one.changedColumns()).toEqual([]);
  });

  it('says so when the row to update is gone', async () => {
    const user = await User.create({ name: 'Ann' });
    await User.query().delete();
    await expect(user.update({ name: 'Bo' })).rejects.toThrow(ModelNotFound);
    await expect(user.reload()).rejects.toThrow(ModelNotFound);
  });

  it('answers 404 to any key that a URL can bring', async () => {
    await seedBlog();
    for (const key of [
      'abc',
      '1abc',
      '',
      '1\0',
      '9'.repeat(30),
      '2147483648',
      1.5,
      Number.NaN,
      99,
    ]) {
      for (const finder of [Post, Tag, Post.with('author')] as any[]) {
        expect(await failure(() => finder.findOrFail(key))).toMatchObject({
          status: 404,
          code: 'E_MODEL_NOT_FOUND',
          model: finder === Tag ? 'Tag' : 'Post',
        });
      }
    }
    expect((await Post.findOrFail('2')).title).toBe('Beta');
    expect(await failure(() => Post.find(undefined as any))).toMatchObject({
      code: 'E_INVALID_QUERY',
    });
  });

  it('ignores unknown keys, the key and guarded columns in mass assignment', async () => {
    const input = JSON.parse('{"id":9,"name":"Ann","role":"admin","save":1,"__proto__":{"x":1}}');
    const user = await User.create(input);
    await user.update(input);
    expect({ ...(await user.reload()) }).toEqual({ id: 1, name: 'Ann', role: 'member' });
    user.role = 'admin';
    await user.save();
    expect((await user.reload()).role).toBe('admin');
  });

  it('takes a DTO with snake_case and extra keys', async () => {
    const Input = dto({
      title: field.string().sensitive(),
      author_id: field.integer(),
      other: field.boolean(),
    });
    await User.create({ name: 'Ann' });
    const post = await Post.create(Input.from({ title: 'Hi', author_id: 1, other: true }));
    expect(await post.reload()).toMatchObject({ title: 'Hi', authorId: 1 });
    expect(post).not.toHaveProperty('other');
  });

  it("takes the default for a DTO's null, and a copy of its frozen list", async () => {
    const Input = dto({ place: field.integer().optional(), extras: field.array(field.string()) });
    const seat = await Seat.create({ ...Input.from({ place: null, extras: ['a'] }), rowName: 'A' });
    expect(seat.place).toBe(counter);
    seat.extras.push('b');
    expect((await (await seat.save()).reload()).extras).toEqual(['a', 'b']);
    await expect(seat.update({ place: null })).rejects.toThrow('Seat.place is required.');
  });

  it('generates a UUID key, and keeps any key read-only once stored', async () => {
    const tag = await Tag.create({ name: 'a' });
    expect(tag.id).toMatch(/^[\da-f-]{36}$/);
    for (const each of [tag, await Tag.findOrFail(tag.id.toUpperCase())]) {
      expect(() => Object.assign(each, { id: 'x' })).toThrow(TypeError);
    }
  });

  it('applies defaults afresh, and stores no ordinary field', async () => {
    const [a, b] = [new Seat({ rowName: 'A' }), new Seat({ rowName: 'A' })];
    a.extras.push('window');
    a.selected = true;
    await Seat.saveMany([a, b]);
    expect([b.place - a.place, b.extras, b.number]).toEqual([1, [], 2]);
    expect(await Seat.find(1)).toMatchObject({ extras: ['window'], selected: false });
    expect(Object.keys(a.toJSON())).toEqual(['number', 'rowName', 'place', 'extras']);
  });

  it('keeps hidden columns out of JSON and logs, but in the key of the view cache', async () => {
    for (const user of [
      await User.create({ name: 'Ann', token: 's3cret' }),
      await User.findOrFail(1),
    ]) {
      expect(user.token).toBe('s3cret');
      expect(JSON.stringify([user, { ...user }]) + inspect(user)).not.toContain('s3cret');
      expect(JSON.stringify((user as any)[Symbol.for('neuron.cacheKey')]())).toContain('s3cret');
    }
  });

  it('keeps timestamps', async () => {
    await User.create({ name: 'Ann' });
    const post = new Post({ title: 'Old', authorId: 1 });
    post.createdAt = post.updatedAt = new Date(0);
    await post.save();
    await post.update({ views: 1 });
    expect(post.updatedAt.getTime()).toBeGreaterThan(0);
    expect(await Post.find(1)).toMatchObject({ createdAt: new Date(0), updatedAt: post.updatedAt });
    const fresh = await Post.create({ title: 'New', authorId: 1 });
    expect(fresh.createdAt.getTime()).toBeGreaterThanOrEqual(post.updatedAt.getTime());
  });

  it('deletes softly, restores, and deletes for good', async () => {
    await seedBlog();
    const post = await Post.findOrFail(2);
    await post.delete();
    expect([await Post.find(2), await Post.count(), await Post.withTrashed().count()]).toEqual([
      null,
      3,
      4,
    ]);
    expect(await Post.onlyTrashed().get()).toEqual([post]);
    expect(idsOf(await Post.where('id', 2).orWhere('id', 2).orWhere('id', 1).get())).toEqual([1]);
    expect((await post.restore()).deletedAt).toBeNull();
    expect(await Post.where('views', 20).delete()).toBe(2);
    expect(await Post.where('id', 2).restore()).toBe(1);
    await post.delete({ force: true });
    expect(await Post.onlyTrashed().delete({ force: true })).toBe(1);
    expect(idsOf(await Post.withTrashed().orderBy('id').get())).toEqual([1, 3]);
  });

  it('names the columns of a unique violation', async () => {
    await User.createMany([{ name: 'Ann' }, { name: 'ann' }]);
    await Seat.create({ rowName: 'A', place: 1 });
    const error = await failure(() => User.create({ name: 'Ann' }));
    expect(error).toBeInstanceOf(UniqueViolation);
    expect(error).toMatchObject({
      column: 'name',
      status: 409,
      message: 'Another User has this name already.',
    });
    expect((await failure(() => User.where('id', 2).update({ name: 'Ann' }))).column).toBe('name');
    const twice = await failure(() => Seat.createMany([{ rowName: 'A', place: 1 }]));
    expect(twice.columns).toEqual(['rowName', 'place']);
    const sameKey = Object.assign(new User({ name: 'Bo' }), { id: 1 });
    expect((await failure(() => sameKey.save())).column).toBe('id');
  });

  it('reports a missing value and a broken reference', async () => {
    await seedBlog();
    expect((await failure(() => Post.create({ authorId: 1 }))).message).toBe(
      'Post.title is required.',
    );
    for (const work of [() => Post.create({ title: 'x', authorId: 99 }), () => User.destroy(1)]) {
      expect(await failure(work)).toMatchObject({ code: 'E_REFERENCE_VIOLATION', status: 409 });
    }
  });

  it('lets one caller of firstOrCreate win a race, also inside transactions', async () => {
    const plain = () => Tag.firstOrCreate({ name: 'a' });
    const wrapped = () => transaction(() => Tag.firstOrCreate({ name: 'b' }));
    for (const attempt of [plain, wrapped]) {
      const tags = await Promise.all(Array.from({ length: 8 }, attempt));
      expect(new Set(idsOf(tags)).size).toBe(1);
    }
    expect(await Tag.count()).toBe(2);
    const user = await User.firstOrCreate({ name: 'Ann', role: 'admin' }, { token: 'x' });
    expect(await User.firstOrCreate({ name: 'Ann', role: 'admin' }, { token: 'y' })).toMatchObject({
      id: user.id,
      token: 'x',
    });
  });

  it('creates many in few statements, each with its own key', async () => {
    let users: User[] = [];
    const statements = await db.statements(async () => {
      users = await User.createMany(Array.from({ length: 1200 }, (_, n) => ({ name: `u${n}` })));
    });
    expect(statements.length).toBeLessThan(10);
    expect(await User.orderBy('id').get()).toEqual(users);
    expect(await User.destroyMany([...idsOf(users.slice(1)), 5000, 'abc'] as any)).toBe(1199);
    expect([await User.destroy(1), await User.destroy(1)]).toEqual([true, false]);
  });

  it('saves a list whole or not at all, and leaves it ready for another try', async () => {
    const ann = await User.create({ name: 'Ann' });
    const [tag, twin] = [new Tag({ name: 'a' }), new User({ name: 'Anna' })];
    const bob = new User({ name: 'Bob' });
    const list = [ann.fill({ name: 'Anna' }), bob, tag, twin];
    await expect(User.saveMany(list)).rejects.toThrow(UniqueViolation);
    expect([await Tag.count(), await User.all()]).toMatchObject([0, [{ name: 'Ann' }]]);
    expect([bob.id, tag.isStored, ann.changedColumns()]).toEqual([undefined, false, ['name']]);
    twin.name = 'Cy';
    await User.saveMany(list);
    expect((await User.orderBy('id').get()).map(({ name }) => name)).toEqual(['Anna', 'Bob', 'Cy']);
  });

  it('runs hooks, and undoes the write if a later one throws', async () => {
    calls.length = 0;
    const [note] = await Note.createMany([{ text: ' a ' }]);
    await note!.update({ text: 'a ' });
    await note!.update({ text: 'b' });
    await note!.delete();
    expect(calls).toEqual([
      { created: true, changed: ['text'] },
      { created: false, changed: ['text'] },
      'before true',
      'after false',
    ]);
    await expect(Note.create({ text: 'bad' })).rejects.toThrow('no');
    const kept = await Note.create({ text: ' keep' });
    await expect(kept.delete()).rejects.toThrow('no');
    expect([kept.isStored, await Note.all()]).toMatchObject([true, [{ text: 'keep' }]]);
  });
});

describe('declarations', () => {
  const id = column.id();
  it.each([
    [/needs either a primary key/, () => model('a', { name: column.string() })],
    [/"save" is a member of every model/, () => model('a', { id, save: column.string() })],
    [/"name" must be a column/, () => model('a', { id, name: column.string as any })],
    [/two properties for the column "id"/, () => model('a', { id, b: column.text().named('id') })],
    [
      /no column "ownerId"/,
      () => Object.assign(model('a', { id }), { relations: { owner: belongsTo(() => User) } }),
    ],
    [
      /must name a model/,
      () => Object.assign(model('a', { id }), { relations: { b: hasMany(() => Date) } }),
    ],
    [
      /nullify needs Post.authorId/,
      () =>
        Object.assign(model('authors', { id }), {
          relations: { b: hasMany(() => Post, { dependent: 'nullify' }) },
        }),
    ],
  ])('refuses a mistake: %s', (message, declare) => {
    expect(() => describeTables([declare()])).toThrow(message);
  });

  it('warns once of an unknown option of a relation, and goes on without it', () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    class Node extends model('nodes', { id, nodeId: column.integer() }) {
      static relations = { children: hasMany(() => Node, { dependant: 'destroy' } as any) };
    }
    expect([...describeTables([Node]), ...describeTables([Node])]).toHaveLength(2);
    expect(warn.mock.calls).toEqual([
      ['Relation Node.children has no option "dependant". Did you mean "dependent"?'],
    ]);
  });

  it('describes a pivot once, the same from both sides', () => {
    const pivot = (models: any[]) =>
      describeTables(models).filter(({ name }) => name === 'post_tag');
    expect(pivot([Post, Tag])).toMatchObject([
      { primaryKey: ['post_id', 'tag_id'], columns: [{ kind: 'integer' }, { kind: 'uuid' }] },
    ]);
    expect(pivot([Post])).toEqual(pivot([Tag]));
  });

  it('never runs the name of a property as code', async () => {
    const name = '"]; throw new Error("ran"); // `${x}` \\';
    const Odd = model('odd', { id, [name]: column.string().named('odd') });
    const { database } = await freshDatabase('sqlite');
    await sync(database, [Odd]);
    await Odd.create({ [name]: 'kept' });
    expect(await Odd.find(1)).toMatchObject({ [name]: 'kept' });
  });
});

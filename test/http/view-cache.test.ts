import { CacheHit } from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { column, hasMany, model } from '../../src/orm/index.ts';
import { sync } from '../../src/orm/migrations/sync.ts';
import { bootApp, withController } from '../helpers/boot-app.ts';
import { freshDatabase } from '../helpers/databases.ts';
import { hasRedis, startRedis } from '../helpers/redis-server.ts';

class Member extends model('members', { id: column.id(), token: column.string().hidden() }) {
  static relations = { notes: hasMany(() => Note) };
  mood = 'calm';
}

class Note extends model('notes', {
  id: column.id(),
  memberId: column.integer(),
  text: column.text(),
}) {}

class Secretive extends Member {
  #secret = '';

  get secret() {
    return this.#secret;
  }

  keep(secret: string) {
    this.#secret = secret;
    return this;
  }
}

async function site(template: string, cache = {}) {
  const app = await bootApp(
    withController(
      'show: { route: /, controller: TestController@show }',
      "show() { return this.renderHtml(200, this.app.registry.get('data'), 'show', null).cache(true); }",
      { 'views/test/show.eta': template },
    ),
    { settings: { cache } },
  );
  let hits = 0;
  app.events.addListener(CacheHit, () => hits++);
  async function render(data: object) {
    const before = hits;
    app.registry.set('data', data);
    const { body } = await app.inject('/');
    return `${hits > before ? 'HIT' : 'MISS'} ${body}`;
  }
  return { app, render };
}

describe('the view cache of an application', () => {
  it('tells models apart by hidden columns, relations and ordinary fields', async () => {
    await sync((await freshDatabase('sqlite')).database, [Member, Note]);
    await Member.create({ token: 'a' });
    await Note.create({ memberId: 1, text: 'one' });
    const { render } = await site(
      '<%= [it.member.token, it.member.notes[0].text, it.member.mood].join() %>',
    );
    const read = () => Member.with('notes').findOrFail(1);

    expect(await render({ member: await read() })).toBe('MISS a,one,calm');
    expect(await render({ member: await read() })).toBe('HIT a,one,calm');
    await Member.query().update({ token: 'b' });
    expect(await render({ member: await read() })).toBe('MISS b,one,calm');
    await Note.query().update({ text: 'two' });
    expect(await render({ member: await read() })).toBe('MISS b,two,calm');
    const member = Object.assign(await read(), { mood: 'glad' });
    expect(await render({ member })).toBe('MISS b,two,glad');
  });

  it('does not share the render of a model that has private fields', async () => {
    const { render } = await site('<%= it.member.secret %>');

    expect(await render({ member: new Secretive().keep('ann') })).toBe('MISS ann');
    expect(await render({ member: new Secretive().keep('bob') })).toBe('MISS bob');
  });

  it.skipIf(!hasRedis)('shares renders through Redis, and goes on without it', async () => {
    const redis = await startRedis();
    const cache = { storage: 'redis', redis_url: redis.url };
    const writer = await site('<%= it.n %>', cache);
    await writer.render({ n: 1 });
    await writer.render({ n: 2 });
    await writer.app.close();

    const { app, render } = await site('<%= it.n %>', cache);
    expect(await render({ n: 1 })).toBe('HIT 1');
    expect(await app.viewCache.clear()).toBe(2);
    expect(await render({ n: 1 })).toBe('MISS 1');
    await redis.kill();
    expect(await render({ n: 3 })).toBe('MISS 3');
  });
});

import { expect, it, onTestFinished, vi } from 'vitest';
import { column, model, transaction } from '../../src/orm/index.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { COUNTED, useHandMadeTables } from './existing-tables.ts';
import { failure } from './tables.ts';

describeEachDatabase('what the database fills', (dialect) => {
  const { run } = useHandMadeTables(dialect);

  it('leaves defaults and generated columns to it, and reads them back', async () => {
    await run(`create table visits (id ${COUNTED[dialect]}, name varchar(9) not null,
      at timestamp null default current_timestamp, status varchar(9) not null default 'new',
      price int default 3, doubled int generated always as (price * 2) stored)`);
    class Visit extends model('visits', {
      id: column.id(),
      name: column.string(),
      at: column.datetime().nullable(),
      status: column.string(),
      price: column.integer().nullable(),
      doubled: column.integer().nullable(),
    }) {}

    const visits = await Visit.createMany([
      { name: 'a' },
      { name: 'b' },
      { name: 'c', at: null, price: 5 },
    ]);
    expect(visits.map(({ status, price, doubled }) => [status, price, doubled])).toEqual([
      ['new', 3, 6],
      ['new', 3, 6],
      ['new', 5, 10],
    ]);
    expect(visits.map(({ at }) => at)).toEqual([expect.any(Date), expect.any(Date), null]);
    const visit = visits[0]!;
    expect((await visit.update({ price: 4 })).doubled).toBe(8);
    expect((await visit.increment('price')).doubled).toBe(10);
    await visit.update({ at: '2024-03-05T18:00:00.250Z' });
    expect(JSON.stringify(visits)).toBe(JSON.stringify(await Visit.orderBy('id').get()));
    expect((await failure(() => visit.update({ doubled: 1 }))).reason).toContain('is generated');
    expect((await failure(() => Visit.create({}))).message).toBe('Visit.name is required.');

    const retried = new Visit({ name: 'd' });
    await failure(() => transaction(() => retried.save().then(() => Promise.reject(new Error()))));
    expect([retried.id, retried.status, retried.price]).toEqual([undefined, undefined, null]);
  });

  it('reads back a key that a default gives', async () => {
    await run(
      `create table tickets (code varchar(9) primary key default 'first', n int default 7)`,
    );
    class Ticket extends model('tickets', {
      code: column.string().primary(),
      n: column.integer(),
    }) {}
    expect({ ...(await Ticket.create({})) }).toEqual({ code: 'first', n: 7 });
  });

  it('reads back what a trigger sets', async () => {
    const events = ['insert', 'update'];
    await run(
      `create table pages (id ${COUNTED[dialect]}, title varchar(20), slug varchar(20))`,
      {
        postgres: `create function slug() returns trigger language plpgsql
          as 'begin new.slug = lower(new.title); return new; end'`,
      },
      ...events.map((event) => ({
        sqlite: `create trigger on_${event} after ${event} on pages
          begin update pages set slug = lower(new.title) where id = new.id; end`,
        postgres: `create trigger on_${event} before ${event} on pages for each row execute function slug()`,
        mysql: `create trigger on_${event} before ${event} on pages for each row set new.slug = lower(new.title)`,
      })),
    );
    class Page extends model('pages', {
      id: column.id(),
      title: column.string(),
      slug: column.string().filledByDatabase(),
    }) {}
    const page = await Page.create({ title: 'Home' });
    expect(page.slug).toBe('home');
    expect((await page.update({ title: 'About' })).slug).toBe('about');
  });

  // The example of password_verify() in PHP's manual.
  const PHP_HASH = '$2y$07$BCryptRequires22Chrcte/VlQH0piJtjXl.0t1XkA8pw9dMXTpOq';

  async function userWithBcrypt(table: string, width: number) {
    await run(
      `create table ${table} (id int primary key, password varchar(${width}))`,
      `insert into ${table} values (1, '${PHP_HASH}')`,
    );
    class User extends model(table, { id: column.id(), password: column.password() }) {}
    return User.findOrFail(1);
  }

  it('verifies a bcrypt hash, and replaces it at the first match', async () => {
    const user = await userWithBcrypt('users', 255);
    expect(await user.verifyPassword('wrong')).toBe(false);
    expect(await user.verifyPassword(PHP_HASH)).toBe(false);
    expect((await user.save().then(() => user.reload())).password).toBe(PHP_HASH);

    expect(await user.verifyPassword('rasmuslerdorf')).toBe(true);
    expect(user.password).toMatch(/^\$scrypt\$/);
    expect(await run('select password from users')).toEqual([{ password: user.password }]);
    if (dialect === 'sqlite') expect(await user.verifyPassword('rasmuslerdorf')).toBe(true);
  });

  // SQLite has no limit on the length of text.
  if (dialect !== 'sqlite') {
    it('signs in, and keeps bcrypt, where scrypt does not fit', async () => {
      const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
      onTestFinished(() => warn.mockRestore());
      const user = await userWithBcrypt('narrow_users', 60);
      expect(await user.verifyPassword('rasmuslerdorf')).toBe(true);
      expect((await user.reload()).password).toBe(PHP_HASH);
      expect(warn.mock.lastCall?.[1]).toContain('holds 88 characters');
    });
  }
});

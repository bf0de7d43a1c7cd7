import { expect, it } from 'vitest';
import { belongsToMany, column, model } from '../../../src/orm/index.ts';
import { sync } from '../../../src/orm/migrations/sync.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { changes } from './catalogue.ts';
import { project } from './project.ts';

const KEY = {
  sqlite: 'integer primary key',
  postgres: 'serial primary key',
  mysql: 'int primary key auto_increment',
};
const id = column.id();

describeEachDatabase('a schema that was made by hand', (dialect) => {
  const on = (sql: Partial<Record<typeof dialect, string>>) => sql[dialect] ?? '';
  const time = on({ sqlite: 'datetime', postgres: 'timestamptz(3)', mysql: 'datetime(3)' });
  const SCHEMA = `
    create table teams (id ${KEY[dialect]});
    create table accounts (
      id ${KEY[dialect]},
      email VARCHAR(40) ${on({ sqlite: 'collate nocase', postgres: 'collate "C"', mysql: 'character set latin1 collate latin1_german1_ci' })}
        not null default 'nobody' ${on({ mysql: "comment 'it''s mail'" })} check (email <> ''),
      team_id integer,
      owner_id integer,
      score integer not null default 1,
      twice integer generated always as (id_card * 2) ${on({ mysql: 'virtual' }) || 'stored'},
      id_card integer default 4,
      seen ${time} not null default current_timestamp ${on({ mysql: 'on update current_timestamp' })},
      constraint fk_team foreign key (team_id) references teams (id) on delete cascade on update cascade,
      foreign key (owner_id) references accounts (id) on delete set null ${on({ sqlite: 'deferrable initially deferred', postgres: 'deferrable initially deferred' })},
      constraint sane check (score < id_card + 100),
      constraint one_each unique (score, team_id)
    );
    create index by_score on accounts (score desc, email);
    create index by_twice on accounts (twice);
    ${on({ postgres: `comment on column accounts.email is 'it''s mail'` })};
    ${dialect === 'mysql' ? '' : 'create unique index by_email on accounts (lower(email)) where score > 0'};
    insert into teams (id) values (1);
    insert into accounts (id, email, team_id) values (1, 'Ann', 1);
  `;
  const COLUMNS = {
    id,
    email: column.string(40),
    teamId: column.integer().nullable(),
    ownerId: column.integer().nullable().references('accounts'),
    score: column.integer(),
    twice: column.integer().nullable(),
    idCard: column.integer().nullable(),
    seen: column.datetime(),
  };
  const accounts = (changed: object, ...without: string[]) => {
    const entries = Object.entries({ ...COLUMNS, ...changed });
    return [
      model('accounts', Object.fromEntries(entries.filter(([name]) => !without.includes(name)))),
    ];
  };

  it('keeps all that a change does not ask for, warns of the rest, and gets it back', async () => {
    const app = await project(dialect);
    await app.script(SCHEMA);
    const before = await app.catalogue();
    await app.expectToMatch(accounts({}));
    const tryOut = async (models: any[], allowDataLoss = false) => {
      const { warnings, source } = await app.migrateTo(models, allowDataLoss);
      const changed = changes(before, await app.catalogue());
      await app.rollback();
      expect(await app.catalogue(), source).toEqual(before);
      await app.discardLatest();
      return { ...changed, warnings };
    };

    const widened = await tryOut(
      accounts({ email: column.string(80), twice: column.bigint().nullable() }),
    );
    const blurred = (lines: string[]) =>
      lines.map((line) =>
        line.replace(/varchar\(\d0\)|\(\d0\)|(?:big)?int(?:eger|\(\d+\))?/gi, 'T'),
      );
    expect(widened.gone).toHaveLength(2);
    expect(blurred(widened.come)).toEqual(blurred(widened.gone));
    expect(widened.warnings).toEqual([]);

    const loosened = await tryOut(accounts({ seen: column.datetime().nullable() }));
    expect(loosened.come).toEqual([expect.stringMatching(/seen.*current_timestamp/i)]);
    expect(loosened.come[0]!.includes('on update')).toBe(dialect === 'mysql');
    expect(loosened.warnings).toEqual(['accounts.seen now takes null']);

    const defaults = await tryOut(
      accounts({
        seen: column.datetime().default(new Date(0)),
        idCard: column.integer().nullable().default(null),
      }),
    );
    expect(defaults.warnings).toEqual([
      'accounts.id_card loses its default',
      'accounts.seen loses its computed default',
    ]);

    const restricted = await tryOut(
      accounts({
        teamId: column.integer().nullable().references('teams', { onDelete: 'set null' }),
      }),
    );
    expect(restricted.come).toEqual([expect.stringMatching(/cascade.*set null/i)]);
    expect(restricted.warnings).toEqual([
      'The foreign key from accounts.team_id to teams changes from "on delete cascade" to "set null"',
    ]);

    const dropped = await tryOut(
      accounts({}, 'email', 'twice', 'score', 'seen', 'ownerId', 'teamId'),
      true,
    );
    expect(dropped.warnings.join('\n')).toMatch(
      /team_id to teams is dropped[\s\S]*by_score[\s\S]*sane/,
    );
    expect(await app.rows('select id, twice from accounts')).toEqual([{ id: 1, twice: 8 }]);
  }, 60_000);

  it('keeps a key whose columns change their type, and a pivot of any shape', async () => {
    const app = await project(dialect);
    await app.script(`
      create table roles (id ${KEY[dialect]});
      create table users (id ${KEY[dialect]}, role_id integer,
        constraint fk_rails_1 foreign key (role_id) references roles (id) on update cascade on delete set null);
      create table role_user (id ${KEY[dialect]}, role_id integer not null, user_id integer, note varchar(9),
        constraint role_user_role_id_foreign foreign key (role_id) references roles (id) on delete restrict);
      create view admins as select id from users;
    `);
    const models = (key: any, roleId: any) => {
      const Role = model('roles', { id: key });
      class User extends model('users', { id, roleId: roleId.nullable() }) {
        static relations = { roles: belongsToMany(() => Role) };
      }
      return [Role, User, model('admins', { id, name: column.text().unique() })];
    };
    const before = await app.catalogue();
    await app.expectToMatch(models(id, column.integer()));

    const { warnings } = await app.migrateTo(models(column.bigId(), column.bigint()));
    expect(warnings).toEqual([]);
    if (dialect === 'postgres') {
      const types = await app.rows(
        `select data_type::text from pg_sequences where sequencename = 'roles_id_seq'`,
      );
      expect(types).toEqual([{ data_type: 'bigint' }]);
    }
    const { gone } = changes(before, await app.catalogue());
    expect(gone.filter((line) => !/^column.*(?:role_id|roles \| id)/.test(line))).toEqual([]);
    await app.rollback();
    expect(await app.catalogue()).toEqual(before);
  });

  it('warns when it drops what it would have made itself', async () => {
    const app = await project(dialect);
    const email = column.string();
    const bossId = column.integer().nullable();
    await app.migrateTo([
      model('accounts', {
        id,
        email: email.unique(),
        bossId: bossId.references('accounts', { onDelete: 'cascade' }),
      }),
    ]);
    const before = await app.catalogue();
    await app.expectToMatch([
      model('accounts', { id, email: email.unique(), bossId: bossId.references('accounts') }),
    ]);

    const Bare = model('accounts', { id, email, bossId: bossId.index() });
    const warnings = [
      'The foreign key from accounts.boss_id to accounts is dropped',
      'The unique index accounts_email_unique on accounts is dropped',
    ];
    expect((await sync(app.database, [Bare], { dryRun: true })).warnings).toEqual(warnings);
    expect((await app.migrateTo([Bare])).warnings).toEqual(warnings);
    await app.rollback();
    expect(await app.catalogue()).toEqual(before);
  });

  it('leaves alone the models and columns that say so', async () => {
    const app = await project(dialect);
    const Other = model('others', { id }, { unmanaged: true });
    const notes = (extra: any) => model('notes', { id, extra: extra.unmanaged() });
    await app.migrateTo([Other, notes(column.text().index())]);
    expect(await app.tables()).toEqual(['notes']);
    await expect(app.rows('select extra from notes')).rejects.toThrow('extra');
    await app.run((schema) => schema.addColumns('notes', { extra: column.integer().unique() }));
    await app.expectToMatch([Other, notes(column.text().nullable())]);
  });
});

it('migrates on SQLite beside a key that cannot be checked, and still checks the others', async () => {
  const app = await project('sqlite');
  await app.script(`create table teams (id integer primary key, name text, code text);
    create unique index codes on teams (code);
    create table legacy (team text references teams (name));
    create table players (team text references teams (code));
    insert into teams values (1, 'a', 'A');
    insert into players values ('A')`);
  await app.run((schema) => schema.addColumns('teams', { city: column.text().nullable() }));
  await expect(app.run((schema) => schema.raw`delete from teams`)).rejects.toThrow(
    'refer to missing ones, in players',
  );
  await expect(app.run((schema) => schema.raw`drop index codes`)).rejects.toThrow('not unique');
  expect(await app.rows('select code, city from teams')).toEqual([{ code: 'A', city: null }]);
});

import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { belongsTo, column, hasMany, model } from '../../src/orm/index.ts';
import { describeEachDatabase, mode, open } from '../helpers/databases.ts';
import { COUNTED, useHandMadeTables } from './existing-tables.ts';
import { failure } from './tables.ts';

describeEachDatabase('values that other software wrote', (dialect) => {
  const context = useHandMadeTables(dialect);
  const { run } = context;
  const id = column.id();

  it('reads a boolean in any spelling, and writes it back', async () => {
    await run(
      `create table flags (id int primary key, flag ${{ sqlite: 'boolean', postgres: 'char(1)', mysql: 'bit(1)' }[dialect]})`,
      `insert into flags values ${dialect === 'mysql' ? '(1, 0), (2, 1)' : "(1, 'f'), (2, 'Y')"}`,
    );
    const Flag = model('flags', { id, flag: column.boolean() });
    const flags = await Flag.orderBy('id').get();
    expect(flags.map(({ flag }) => flag)).toEqual([false, true]);
    await flags[0]!.update({ flag: true });
    expect((await flags[0]!.reload()).flag).toBe(true);
  });

  it('refuses what its kind of column would misread, and names the column', async () => {
    await run(
      'create table odd (id bigint primary key, word varchar(20))',
      "insert into odd values (9007199254740993, '05/03/2024')",
    );
    class Odd extends model('odd', { id }) {}
    expect(await failure(() => Odd.all())).toMatchObject({
      code: 'E_UNREADABLE_VALUE',
      message: expect.stringMatching(/^Odd\.id .*column\.bigId\(\)/),
    });
    for (const kind of [
      'integer',
      'bigint',
      'float',
      'boolean',
      'date',
      'datetime',
      'json',
    ] as const) {
      const Wrong = model('odd', { id: column.bigId(), word: column[kind]() });
      expect((await failure(() => Wrong.all())).message).toContain(
        `column.${kind}() would misread`,
      );
    }
  });

  it('saves one column beside others that it would not have written', async () => {
    await run(
      `create table legacy (id int primary key, name varchar(9), state varchar(9), wide bigint, day date, at ${dialect === 'postgres' ? 'timestamptz' : 'datetime'})`,
      `insert into legacy values (1, 'a', 'retired', 3000000000, ${dialect === 'postgres' ? "'infinity', 'infinity'" : "'0000-00-00', '0000-00-00 00:00:00'"})`,
    );
    const Legacy = model('legacy', {
      id,
      name: column.string(),
      state: column.enum(['new']),
      wide: column.integer(),
      day: column.date(),
      at: column.datetime(),
    });
    const row = await Legacy.findOrFail(1);
    const expected = dialect === 'postgres' ? ['infinity', new Date(8.64e15)] : [null, null];
    expect([row.day, row.at]).toEqual(expected);
    expect(row.fill({ name: 'b' }).changedColumns()).toEqual(['name']);
    expect((await (await row.save()).reload()).name).toBe('b');
  });

  it('counts a version of null as zero', async () => {
    await run(
      'create table drafts (id int primary key, title varchar(9), version int)',
      'insert into drafts (id) values (1), (2), (3), (4), (5)',
    );
    const Draft = model('drafts', { id, title: column.string(), version: column.version() });
    const [saved, sent, updated, upserted, deleted] = await Draft.orderBy('id').get();
    await saved!.update({ title: 'a' });
    await sent!.update({ title: 'a', version: '0' });
    await Draft.where('id', 3).update({ title: 'a' });
    await Draft.query().upsert({ id: 4, title: 'a' });
    await deleted!.delete();
    expect((await Draft.all()).map(({ version }) => version)).toEqual([1, 1, 1, 1]);
    for (const stale of [updated!, upserted!])
      expect((await failure(() => stale.update({ title: 'b' }))).code).toBe('E_VERSION_CONFLICT');
  });

  it('keeps long numbers in JSON when something beside them is edited', async () => {
    await run(
      `create table docs (id int primary key, body ${{ sqlite: 'text', postgres: 'jsonb', mysql: 'json' }[dialect]})`,
      `insert into docs values (1, '{"a": "[1,", "ids": [9007199254740993, 9007199254740992], "pi": [0, 3.14159265358979323846]}')`,
    );
    const Doc = model('docs', { id, body: column.json<any>() });
    const doc = await Doc.findOrFail(1);
    doc.body.a = 'edited';
    await doc.save();
    doc.body.pi.shift();
    await doc.save();
    const [{ text }] = await run(`select cast(body as char(200)) as text from docs`);
    expect(text.replaceAll(' ', '')).toContain('"ids":[9007199254740993,9007199254740992]');
    expect(text).toContain('[3.14159265358979323846]');

    doc.body.ids.shift();
    expect((await failure(() => doc.save())).reason).toContain('cannot tell apart');
  });

  it('loads the rows that a collation takes for related', async () => {
    const blind = {
      sqlite: 'varchar(9) collate nocase',
      postgres: 'varchar(9) collate blind',
      mysql: 'varchar(9) collate utf8mb4_general_ci',
    }[dialect];
    await run(
      {
        postgres:
          "create collation blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false)",
      },
      `create table airports (code ${blind} primary key)`,
      `create table flights (id int primary key, airport_id ${blind})`,
      "insert into airports values ('OSL'), ('BGO')",
      "insert into flights values (1, 'osl'), (2, 'OSL'), (3, 'Bgo')",
    );
    class Airport extends model('airports', { code: column.string().primary() }) {
      static relations = { flights: hasMany(() => Flight) };
    }
    class Flight extends model('flights', { id, airportId: column.string() }) {
      static relations = { airport: belongsTo(() => Airport) };
    }
    const airports = await Airport.with('flights').withCount('flights').orderBy('code').get();
    expect(airports.map((each) => [each.flightsCount, each.flights.map(({ id }) => id)])).toEqual([
      [1, [3]],
      [2, [1, 2]],
    ]);
    const flights = await Flight.with('airport').orderBy('id').get();
    expect(flights.map(({ airport }) => airport.code)).toEqual(['OSL', 'OSL', 'BGO']);
  });

  it('keeps apart the keys that a collation keeps apart', async () => {
    await run(
      `create table links (id varchar(9) ${dialect === 'mysql' ? 'collate utf8mb4_bin' : ''} primary key)`,
      `create table clicks (id int primary key, link_id varchar(9) ${dialect === 'mysql' ? 'collate utf8mb4_bin' : ''})`,
      "insert into links values ('aB'), ('Ab')",
      "insert into clicks values (1, 'aB')",
    );
    const Click = model('clicks', { id, linkId: column.string() });
    class Link extends model('links', { id: column.string().primary() }) {
      static relations = { clicks: hasMany(() => Click) };
    }
    const links = await Link.with('clicks').get();
    expect(Object.fromEntries(links.map((each) => [each.id, each.clicks.length]))).toEqual({
      aB: 1,
      Ab: 0,
    });
  });

  if (dialect === 'postgres') {
    it('reads instants and days under any DateStyle and time zone', async () => {
      await run(
        'create table moments (id int primary key, at timestamptz, bare timestamp, day date, span interval)',
        "insert into moments values (1, '1850-03-05 18:00Z', '2024-03-05 18:00', '2024-03-05', '2 days')",
      );
      const options = encodeURIComponent('-c datestyle=SQL,DMY -c timezone=Asia/Kolkata');
      const database = await open(`${context.url}?options=${options}`);
      onTestFinished(() => database.close());
      const [at, bare, day] = [column.datetime(), column.datetime(), column.date()];
      const Moment = model('moments', {
        id,
        at,
        bare,
        day,
        span: column.text().sqlType('interval'),
      });
      expect({ ...(await Moment.findOrFail(1)) }).toEqual({
        id: 1,
        at: new Date('1850-03-05T18:00Z'),
        bare: new Date('2024-03-05T18:00Z'),
        day: '2024-03-05',
        span: '2 days',
      });
    });
  }

  if (dialect === 'mysql') {
    it('binds a limit as text, which every mysql2 and both servers take', async () => {
      await run('create table few (id int primary key)', 'insert into few values (1), (2), (3)');
      const sent: unknown[] = [];
      onTestFinished(context.database.onQuery(({ parameters }) => sent.push(...parameters)));
      const rows = await model('few', { id }).orderBy('id').limit(1).offset(2).get();
      expect([rows.map(({ id }) => id), sent]).toEqual([
        [3],
        mode.isBorrowed ? [1, 2] : ['1', '2'],
      ]);
    });
  }

  if (dialect === 'sqlite') {
    const EVENING = '2024-03-05T18:00:00Z';

    it('filters instants in any spelling, by an index', async () => {
      await run(
        'create table events (id int primary key, at datetime)',
        'create index events_at on events (at)',
        `insert into events values (1, '2024-03-05'), (2, '2024-03-05 18:00:00'),
          (3, '2024-03-05T18:00:00.000Z'), (4, '2024-03-06 05:00:00.000 +11:00'), (5, '2024-03-05 18:00:00.5')`,
      );
      const Event = model('events', { id, at: column.datetime() });
      const ids = async (query: any) => (await query.get()).map((each: any) => each.id).sort();
      expect(await ids(Event.where('at', EVENING))).toEqual([2, 3, 4]);
      expect(await ids(Event.where('at', '!=', EVENING))).toEqual([1, 5]);
      expect(await ids(Event.where('at', '<', EVENING))).toEqual([1]);
      expect(await ids(Event.where('at', '<=', EVENING))).toEqual([1, 2, 3, 4]);
      expect(await ids(Event.whereIn('at', [EVENING, '2024-03-05']))).toEqual([1, 2, 3, 4]);
      expect(await ids(Event.whereNotIn('at', [EVENING]))).toEqual([1, 5]);
      expect((await Event.findOrFail(4)).at).toEqual(new Date(EVENING));

      let plan = '';
      const stop = context.database.onQuery(({ sql }) => (plan = sql.replaceAll('?', "'2024'")));
      expect(await ids(Event.where('at', '>', '2024-03-05T09:00:00Z'))).toEqual([2, 3, 4, 5]);
      stop();
      const file = new Sqlite(context.url.slice('sqlite:'.length));
      const steps = file.prepare(`explain query plan ${plan}`).all();
      file.close();
      expect(steps).toMatchObject([
        { detail: expect.stringMatching(/^SEARCH .* INDEX events_at/) },
      ]);
    });

    it('writes an instant as the column spells the others, so that they sort', async () => {
      await run(
        `create table logs (id ${COUNTED.sqlite}, at datetime)`,
        "insert into logs values (1, '2024-03-05 18:00:00')",
      );
      const Log = model('logs', { id, at: column.datetime() });
      const [second] = await Log.createMany([
        { at: EVENING },
        { at: EVENING },
        { at: '2024-03-05T09:00:00Z' },
      ]);
      await second!.update({ at: '2024-03-05T10:00:00.5Z' });
      await Log.where('id', 3).update({ at: '2024-03-05T11:00:00Z' });
      expect((await Log.orderBy('at').get()).map(({ id }) => id)).toEqual([4, 2, 3, 1]);
    });

    it('gives each row once under a cursor, although spellings are mixed', async () => {
      await run(
        'create table visits (id int primary key, at datetime)',
        `insert into visits values (1, '2024-03-05 18:00:00'), (2, '2024-03-05T09:00:00.000Z'),
          (3, '2024-03-05T18:00:00Z'), (4, '2024-03-05'), (5, '2024-03-05 18:00:00')`,
      );
      const visits = model('visits', { id, at: column.datetime() }).orderBy('at');
      const seen: number[] = [];
      let cursor: string | null | undefined;
      while (cursor !== null) {
        const page = await visits.cursorPaginate(cursor, 1);
        seen.push(...page.collection.map(({ id }) => id));
        cursor = page.nextCursor;
      }
      expect(seen.sort()).toEqual([1, 2, 3, 4, 5]);
    });

    it('reads Unix time, milliseconds and Julian days', async () => {
      await run(
        'create table numbers (id int primary key, at datetime)',
        `insert into numbers values (1, unixepoch('${EVENING}')), (2, unixepoch('${EVENING}') * 1000), (3, julianday('${EVENING}'))`,
      );
      const rows = await model('numbers', { id, at: column.datetime() }).all();
      expect(rows.map(({ at }) => at)).toEqual(Array(3).fill(new Date(EVENING)));
    });
  }
});

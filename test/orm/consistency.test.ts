import { expect, it } from 'vitest';
import {
  belongsTo,
  column,
  hasMany,
  model,
  softDeletes,
  timestamps,
  transaction,
  VersionConflict,
} from '../../src/orm/index.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { failure, useTables } from './tables.ts';

class Team extends model('teams', { id: column.id(), name: column.string().default('') }) {
  static relations = { players: hasMany(() => Player) };
}

class Player extends model('players', {
  id: column.id(),
  teamId: column.integer().nullable(),
  goals: column.integer().nullable(),
  fee: column.decimal().nullable(),
  pin: column.password().nullable(),
  captain: column.boolean().default(false).guarded(),
  ...timestamps(),
  ...softDeletes(),
}) {
  static relations = { team: belongsTo(() => Team) };
}

class Page extends model('pages', {
  id: column.id(),
  title: column.string().default(''),
  views: column.integer().default(0),
  version: column.version(),
  ...softDeletes(),
}) {}

describeEachDatabase('a model and its row', (dialect) => {
  const tables = useTables(dialect, [Team, Player, Page]);

  it('inserts once, however many saves start together', async () => {
    class Hooked extends Team {
      override async afterSave({ created }: any) {
        if (created) await this.update({ name: `${this.name}!` });
      }
    }
    for (const team of [new Team(), new Hooked()])
      await Promise.all([team.save(), team.save(), Team.saveMany([team])]);
    expect((await Team.orderBy('id').get()).map(({ name }) => name)).toEqual(['', '!']);
  });

  it('renews a loaded relation when its key is written', async () => {
    await Team.createMany([{ name: 'old' }, { name: 'new' }]);
    await Player.create({ teamId: 1 });
    const player = await Player.with('team').firstOrFail();
    expect((await player.update({ teamId: 2 })).toJSON()).toMatchObject({ team: { name: 'new' } });
    expect((await player.update({ teamId: null })).team).toBeNull();
    expect((await player.increment('teamId')).team?.name).toBe('old');
  });

  it('counts from zero where there is null', async () => {
    const player = await Player.create({});
    await player.increment('goals', 2);
    await Player.query().decrement('fee', '1.50');
    expect([player.goals, (await player.reload()).fee]).toEqual([2, '-1.50']);
  });

  it('keeps the values of columns that are also class fields', async () => {
    class Fielded extends Player {
      constructor(values: any) {
        super(values);
        for (const name of ['id', 'goals', 'pin', 'captain'])
          Object.defineProperty(this, name, {
            value: undefined,
            writable: true,
            enumerable: true,
            configurable: true,
          });
      }
    }
    const created = await Fielded.create({ goals: 3, pin: 'secret' });
    for (const player of [created, await Fielded.findOrFail(created.id)])
      expect([player.goals, player.captain, player.pin]).toEqual([
        3,
        false,
        expect.stringMatching(/^\$scrypt/),
      ]);
  });

  it('changes nothing at a second delete, destroy or restore', async () => {
    let hooks = 0;
    class Counted extends Player {
      override afterDelete() {
        hooks++;
      }
    }
    const [player, stale] = [await Counted.create({}), await Player.firstOrFail()];
    await player.delete();
    const longAgo = new Date('2020-01-01');
    await Player.withTrashed().update({ deletedAt: longAgo, updatedAt: longAgo });
    await Promise.all([player.delete(), player.destroy(), stale.delete()]);
    expect(await Player.withTrashed().delete()).toBe(0);
    const row = await Player.withTrashed().firstOrFail();
    expect([row.deletedAt, row.updatedAt, stale.deletedAt]).toEqual([longAgo, longAgo, longAgo]);

    await player.restore();
    const again = await tables.statements(() => Promise.all([player.restore(), stale.restore()]));
    expect([again.filter((sql) => sql.startsWith('update')), stale.deletedAt]).toEqual([[], null]);
    await player.delete({ force: true });
    await player.destroy({ force: true });
    expect(hooks).toBe(2);
  });

  it('creates with a guarded column or a key only when forced', async () => {
    const team = await Team.query().forceCreate({ id: 7 });
    const player = await team.relation('players').forceCreate({ captain: true, goals: 1 });
    expect(await player.reload()).toMatchObject({ teamId: 7, captain: true, goals: 1 });
    const typo = await failure(() => Player.query().forceCreate({ captian: true } as never));
    expect(typo.message).toContain('Did you mean "captain"?');
  });

  it('lets one of two saves of the same version through', async () => {
    await Page.create({ version: 99 });
    const [first, second] = [await Page.firstOrFail(), await Page.firstOrFail()];
    const outcomes = await Promise.allSettled([
      first.update({ title: 'a' }),
      second.update({ title: 'b' }),
    ]);
    const refused = outcomes.flatMap((each) => (each.status === 'rejected' ? [each.reason] : []));
    expect(refused).toMatchObject([{ status: 409, code: 'E_VERSION_CONFLICT', current: 2 }]);

    const loser = first.version === 1 ? first : second;
    await expect(loser.delete()).rejects.toThrow(VersionConflict);
    await expect(loser.destroy({ force: true })).rejects.toThrow(VersionConflict);
    await expect((await loser.increment('views')).save()).rejects.toThrow(VersionConflict);
    expect((await (await loser.reload()).update({ title: 'c' })).version).toBe(4);
  });

  it('takes the version from a form, and counts every kind of change', async () => {
    const page = await Page.create({});
    await Page.query().update({ title: 'theirs' });
    await expect((await page.reload()).update({ title: 'mine', version: '1' })).rejects.toThrow(
      VersionConflict,
    );
    await page.update({ version: '2' });
    await failure(() =>
      transaction(() => page.update({ title: 'x' }).then(() => Promise.reject(new Error()))),
    );
    await (await page.increment('views')).delete();
    await (await page.restore()).save();
    expect([page.version, (await page.reload()).version, page.title]).toEqual([7, 7, 'x']);
    await Page.query().upsert({ id: page.id, title: 'upserted' });
    expect((await page.reload()).version).toBe(8);
    await Page.query().delete({ force: true });
    expect((await failure(() => page.update({ title: 'y' }))).code).toBe('E_MODEL_NOT_FOUND');
  });

  it('runs a serializable transaction again until no update is lost', async () => {
    await Player.create({ goals: 0 });
    let [reads, bothHaveRead] = [0, () => {}];
    const meeting = new Promise<void>((resolve) => (bothHaveRead = resolve));
    const score = async () => {
      const player = await Player.firstOrFail();
      // SQLite runs one transaction at a time.
      if (++reads === 2 || dialect === 'sqlite') bothHaveRead();
      await meeting;
      await transaction(() => player.update({ goals: player.goals! + 1 }), { retries: 5 });
    };
    const options = { isolationLevel: 'serializable', retries: 20 } as const;
    await Promise.all([transaction(score, options), transaction(score, options)]);
    expect([(await Player.firstOrFail()).goals, reads > 2]).toEqual([2, dialect !== 'sqlite']);
  });

  it('retries nothing but a conflict, and refuses mistaken options', async () => {
    let runs = 0;
    await failure(() => transaction(() => Promise.reject(new Error(`${runs++}`)), { retries: 3 }));
    expect(runs).toBe(1);
    const work = () => {};
    await expect(transaction(work, { retry: 1 } as never)).rejects.toThrow('no option "retry"');
    await expect(transaction(work, { retries: 101 })).rejects.toThrow('from 0 to 100');
    await expect(transaction(work, { isolationLevel: '; --' as never })).rejects.toThrow('one of');
    const nested = () => transaction(work, { isolationLevel: 'serializable' });
    await expect(transaction(nested)).rejects.toThrow('cannot change the isolation level');
  });
});

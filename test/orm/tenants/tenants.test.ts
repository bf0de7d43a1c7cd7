import { beforeEach, expect, it } from 'vitest';
import {
  acrossTenants,
  afterCommit,
  column,
  currentTenant,
  enterTenant,
  model,
  transaction,
  withTenant,
} from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { failure, useTables } from '../tables.ts';
import { Agent, DESK, Note, Ticket, Topic } from './desk.ts';

class Folder extends model(
  'desk_folders',
  {
    id: column.integer().primary(),
    code: column.string(10).nullable().unique(),
    team: column.string(10).default('legacy').guarded(),
    parentId: column
      .integer()
      .nullable()
      .references(() => Folder),
  },
  { tenant: 'team' },
) {}

describeEachDatabase('a model of tenants', (dialect) => {
  useTables(dialect, [...DESK, Folder]);
  beforeEach(async () => {
    await Topic.create({});
    for (const id of [1, 2]) await withTenant(id, () => Agent.create({ name: `of ${id}` }));
  });

  it('throws for every statement while no tenant is chosen', async () => {
    const agent = await withTenant(1, () => Agent.findOrFail(1));
    const topic = await Topic.findOrFail(1);
    const attempts = [
      () => Agent.find(1),
      () => Agent.count(),
      () => withTenant(1, () => Agent.query()).get(),
      () => Agent.create({ name: 'a', orgId: 1 }),
      () => Agent.query().upsert({ id: 1, name: 'a', orgId: 1 }),
      () => Agent.query().update({ name: 'a' }),
      () => Agent.query().delete(),
      () => agent.update({ name: 'a' }),
      () => agent.reload(),
      () => agent.delete(),
      () => Topic.with('tickets').get(),
      () => Topic.whereHas('tickets').get(),
      () => Topic.crossJoin(Agent).get(),
      () => Topic.crossJoin('desk_tickets').get(),
      () => Topic.whereIn('id', Agent.query()).get(),
      () => topic.relation('tickets').detach(),
    ];
    for (const attempt of attempts) {
      const { code, message } = await failure(attempt);
      expect([code, message], String(attempt)).toEqual([
        'E_NO_TENANT',
        expect.stringContaining('withTenant(id, work)'),
      ]);
    }
  });

  it('is open across tenants, until one is chosen again', async () => {
    await acrossTenants(async () => {
      expect([await Agent.count(), await withTenant('2', () => Agent.count())]).toEqual([2, 1]);
      await expect(Agent.create({ name: 'a' })).rejects.toThrow('Agent.orgId is required.');
      await Agent.where('id', 2).update({ orgId: 1 });
    });
    expect(await withTenant(1n, () => Agent.count())).toBe(2);
    expect(await withTenant(2, () => acrossTenants(() => Agent.count()))).toBe(2);
    expect(await withTenant('not a number', () => Agent.count())).toBe(0);
  });

  it('fills the column, over its default and on a model that was made before', async () => {
    const early = new Agent({ name: 'early' });
    expect((await withTenant('2', () => early.save())).orgId).toBe(2);
    const rows = [{ id: 1 }, { id: 2, parentId: 1 }];
    await withTenant('red', () => Folder.query().upsert(rows));
    await withTenant('red', () => Object.assign(new Folder({ parentId: 2 }), { id: 3 }).save());
    expect(await acrossTenants(() => Folder.where('team', 'red').count())).toBe(3);
  });

  it("answers for another tenant's row as for one that does not exist", async () => {
    const create = (agentId) =>
      withTenant(1, () => Ticket.create({ code: 'a', title: 'a', agentId }));
    const [foreign, absent] = [await failure(() => create(2)), await failure(() => create(99))];
    expect([foreign.code, foreign.message]).toEqual(['E_REFERENCE_VIOLATION', absent.message]);
    await create(1);
    await withTenant(1, async () => {
      await expect(Ticket.query().increment('agentId')).rejects.toThrow(/cannot be counted/);
      await expect(Ticket.query().increment('orgId')).rejects.toThrow(/present tenant/);
    });
  });

  it("lets no upsert end up pointing at another tenant's row", async () => {
    await withTenant('blue', () => Folder.query().upsert({ id: 5 }));
    await withTenant('red', async () => {
      await Folder.query().upsert({ id: 1, code: 'own' });
      const found = Folder.query().upsert(
        { id: 5, code: 'own', parentId: 5 },
        { uniqueBy: 'code' },
      );
      await expect(found).rejects.toMatchObject({ code: 'E_REFERENCE_VIOLATION' });
    });
    await withTenant(1, async () => {
      const tickets = await Ticket.createMany(['a', 'b'].map((code) => ({ code, title: code })));
      const { id } = await Note.create({ subjectType: 'agent', subjectId: 1 });
      const row = { id, subjectType: 'ticket', subjectId: tickets[1].id };
      for (const half of ['subjectId', 'subjectType']) {
        await expect(Note.query().upsert(row, { update: [half] })).rejects.toThrow(
          'both or neither',
        );
      }
      await Note.query().upsert({ ...row, text: 'new' }, { update: ['text'] });
      await Note.query().upsert(row);
      expect(await Note.first()).toMatchObject({ ...row, text: 'new' });
    });
  });

  it('keeps tenants that work at the same time apart, and in callbacks after a commit', async () => {
    const names = (id) => withTenant(id, async () => (await Agent.all()).map(({ name }) => name));
    expect(await Promise.all([1, 2, 1].map(names))).toEqual([['of 1'], ['of 2'], ['of 1']]);
    const seen = [];
    const note = () => afterCommit(() => seen.push(currentTenant()));
    await withTenant(1, () => transaction(() => withTenant(2, note)));
    expect(seen).toEqual([2]);
  });
});

it.each([undefined, null, '', 1.5, {}, 'x'.repeat(256)])(
  'refuses a tenant that is no id: %#',
  (id) => {
    expect(() => withTenant(id, () => {})).toThrow(/takes a whole number, or text of 1 to 255/);
  },
);

it('refuses enterTenant where it would not last, and a column that is not there', () => {
  expect(() => enterTenant(1)).toThrow(/outside a request/);
  expect(() => acrossTenants(() => enterTenant(1))).toThrow(
    /inside withTenant\(\) or acrossTenants/,
  );
  const Slip = model(
    'desk_slips',
    { id: column.id(), orgId: column.integer() },
    { tenant: 'orgID' },
  );
  expect(() => Slip.query()).toThrow(/option tenant.*Did you mean "orgId"/);
});

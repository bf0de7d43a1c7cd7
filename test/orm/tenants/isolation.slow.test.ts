import fc from 'fast-check';
import { expect, it } from 'vitest';
import { acrossTenants, transaction, withTenant } from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { useTables } from '../tables.ts';
import { Agent, DESK, Note, Skill, Ticket, Topic } from './desk.ts';

// Two tenants take turns at random operations, with keys and models of either. The tables are read
// in raw SQL after each one, and what the operation gave is compared with them.

const SEED = Number(process.env.TEST_SEED ?? 18);
const ROUNDS = 8;
const TABLES = ['agents', 'tickets', 'notes', 'skills', 'filings', 'watchers'];
const REFUSALS = [
  'E_MODEL_NOT_FOUND',
  'E_REFERENCE_VIOLATION',
  'E_INVALID_VALUE',
  'E_UNIQUE_VIOLATION',
];

const sorted = (values) => values.toSorted((a, b) => a - b);
const ids = (rows) => sorted(rows.map(({ id }) => id));
const total = (rows) => rows.reduce((sum, { views }) => sum + views, 0);

/** Each gives what it read and what it should have read. `own` is the tenant's part of the tables. */
const READS = {
  find: async ({ ticket, live }) => [
    (await Ticket.find(ticket))?.id,
    live.find(({ id }) => id === ticket)?.id,
  ],
  orWhere: async ({ live }) => [
    ids(await Ticket.where('id', '>', 0).orWhere('orgId', '>', 0).get()),
    ids(live),
  ],
  rawOr: async ({ live }) => [ids(await Ticket.whereRaw('1 = 0 or 1 = 1').getRaw()), ids(live)],
  count: async ({ own }) => [await Ticket.withTrashed().count(), own.tickets.length],
  sum: async ({ live }) => [await Ticket.sum('views'), total(live)],
  pages: async ({ live }) => [(await Ticket.paginate(1, 2)).total, live.length],
  cursor: async ({ live }) => [
    ids((await Ticket.orderBy('title').cursorPaginate(null, 999)).collection),
    ids(live),
  ],
  async batches({ live }) {
    const seen = [];
    for await (const batch of Ticket.orderBy('title').batches(5)) seen.push(...batch);
    return [ids(seen), ids(live)];
  },
  with: async ({ topic, filed }) => [
    ids((await Topic.with('tickets').findOrFail(topic)).tickets),
    ids(filed),
  ],
  relation: async ({ topic, filed }) => [
    ids(await (await Topic.findOrFail(topic)).relation('tickets').get()),
    ids(filed),
  ],
  whereHas: async ({ topic, filed }) => [
    await Topic.where('id', topic).whereHas('tickets').count(),
    Math.min(filed.length, 1),
  ],
  async summaries({ topic, filed }) {
    const found = await Topic.withCount('tickets').withSum('tickets', 'views').findOrFail(topic);
    return [
      [found.ticketsCount, found.ticketsViewsSum],
      [filed.length, total(filed)],
    ];
  },
  join: async ({ own }) => [await Topic.crossJoin(Agent).count(), 3 * own.agents.length],
  joinByName: async ({ own }) => [
    await Topic.crossJoin('desk_notes as n').count(),
    3 * own.notes.length,
  ],
  async leftJoin({ own }) {
    const rows = await Agent.leftJoin([Agent, 'other'], 'other.id', '>', 'desk_agents.id')
      .select('other.orgId as org')
      .getRaw();
    return [
      rows.filter(({ org }) => org !== null).length,
      (own.agents.length * (own.agents.length - 1)) / 2 || 0,
    ];
  },
  from: async ({ own }) => [await Topic.from('desk_agents').count(), own.agents.length],
  subquery: async ({ own }) => [
    ids(await Topic.whereIn('id', Skill.select('topicId')).get()),
    sorted([...new Set(own.skills.map((row) => row.topic_id))]),
  ],
  async through({ agent, own, live, anyAgent }) {
    const held = ids(live.filter((row) => row.agent_id === agent));
    const topics = own.filings
      .filter((row) => held.includes(row.ticket_id))
      .map((row) => row.topic_id);
    return [ids(await (await anyAgent()).load('topics')), sorted([...new Set(topics)])];
  },
  lock: async ({ live }) => [
    ids(await transaction(() => Ticket.query().forUpdate().get())),
    ids(live),
  ],
};

const WRITES = {
  createAgent: () => Agent.create({ name: 'new' }),
  create: ({ code, agent }) => Ticket.create({ code, title: 'new', agentId: agent }),
  createFor: ({ code, org }) => Ticket.create({ code, title: 'for', orgId: org }),
  createMany: ({ ticket, agent }) =>
    Note.createMany([
      { subjectType: 'ticket', subjectId: ticket },
      { subjectType: 'agent', subjectId: agent },
    ]),
  createRelated: async ({ anyTicket }) => (await anyTicket()).relation('notes').create({}),
  createSkill: ({ agent, topic }) => Skill.create({ agentId: agent, topicId: topic }),
  save: async ({ anyTicket, agent, code }) =>
    (await anyTicket()).update({ title: code, agentId: agent }),
  move: async ({ anyTicket, org }) => (await anyTicket()).update({ orgId: org, views: 1 }),
  increment: async ({ anyTicket }) => (await anyTicket()).increment('views'),
  trash: async ({ anyTicket }) => (await anyTicket()).delete(),
  restore: async ({ anyTicket }) => (await anyTicket()).restore(),
  destroy: async ({ anyTicket }) => (await anyTicket()).destroy({ force: true }),
  destroyByKey: ({ ticket }) => Ticket.destroyMany([ticket]),
  updateAll: ({ agent }) => Ticket.where('views', 0).orWhere('views', 1).update({ agentId: agent }),
  moveAll: ({ org }) => Ticket.query().update({ orgId: org }),
  updateSome: ({ code }) => Ticket.orderBy('id').limit(2).update({ title: code }),
  incrementAll: () => Ticket.query().increment('views', 2),
  repoint: ({ ticket }) => Note.where('subjectType', 'ticket').update({ subjectId: ticket }),
  retype: () => Note.orderBy('id').limit(1).update({ subjectType: 'agent' }),
  deleteSome: () => Note.orderBy('id', 'desc').limit(1).delete(),
  restoreAll: () => Ticket.query().restore(),
  upsertByCode: ({ code, agent }) =>
    Ticket.query().upsert({ code, title: 'up', agentId: agent }, { uniqueBy: 'code' }),
  upsertByKey: ({ agent, code }) => Agent.query().upsert({ id: agent, name: code }),
  upsertSkill: ({ agent, topic }) =>
    Skill.query().upsert(
      { agentId: agent, topicId: topic, level: 5 },
      { uniqueBy: ['agentId', 'topicId'] },
    ),
  updateOrCreate: ({ code }) => Ticket.query().updateOrCreate({ code }, { title: 'either' }),
  attach: async ({ anyTicket, agent }) => (await anyTicket()).relation('watchers').attach(agent),
  attachShared: async ({ anyTicket, topic }) =>
    (await anyTicket()).relation('topics').attach(topic),
  attachValues: async ({ anyAgent, topic }) =>
    (await anyAgent()).relation('skills').sync([topic], { level: 2 }),
  syncShared: async ({ ticket, topic }) =>
    (await Topic.findOrFail(topic)).relation('tickets').sync([ticket]),
  detachShared: async ({ topic }) => (await Topic.findOrFail(topic)).relation('tickets').detach(),
  detach: async ({ anyTicket }) => (await anyTicket()).relation('watchers').detach(),
};

function partOf(tables, org) {
  const own = Object.fromEntries(
    TABLES.map((name) => [name, tables[name].filter((row) => row.org_id === org)]),
  );
  const tickets = ids(own.tickets);
  for (const name of ['filings', 'watchers'])
    own[name] = tables[name].filter((row) => tickets.includes(row.ticket_id));
  return own;
}

/** The keys that rows of one tenant hold, and that are another's. */
function strayReferences(own, other) {
  const [agents, tickets] = [ids(other.agents), ids(other.tickets)];
  return [
    ...[...own.tickets, ...own.skills, ...own.watchers].filter((row) =>
      agents.includes(row.agent_id),
    ),
    ...own.notes.filter((row) =>
      (row.subject_type === 'agent' ? agents : tickets).includes(row.subject_id),
    ),
  ];
}

describeEachDatabase('two tenants', (dialect) => {
  const context = useTables(dialect, DESK);

  async function readTables() {
    const read = (name) => context.database.kysely.selectFrom(`desk_${name}`).selectAll().execute();
    const inOrder = (rows) =>
      rows.toSorted((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
    return Object.fromEntries(
      await Promise.all(TABLES.map(async (name) => [name, inOrder(await read(name))])),
    );
  }

  it(`never see or change each other's rows, with the seed ${SEED}`, {
    timeout: 120_000,
  }, async () => {
    const draws = fc.sample(fc.noBias(fc.nat(999_999)), { seed: SEED, numRuns: 5000 });
    const random = () => draws.pop() / 1_000_000;
    const pick = (list) => list[Math.floor(random() * list.length)];
    await Topic.createMany([{}, {}, {}]);
    for (const n of [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]) {
      await withTenant(1 + (n % 2), async () => {
        const agent = await Agent.create({ name: 'first' });
        const ticket = await Ticket.create({
          code: `c${n}`,
          title: 'first',
          views: n % 3,
          agentId: agent.id,
        });
        await ticket.relation('topics').attach([1, 2, 3].slice(n % 3));
        await ticket.relation('watchers').attach(agent);
        await ticket.relation('notes').create({});
      });
    }

    let tables = await readTables();
    const outcomes = new Set();
    const operations = Object.entries({ ...READS, ...WRITES });
    for (let round = 0; round < ROUNDS; round++) {
      const shuffled = operations.map((each) => [random(), each]).sort(([a], [b]) => a - b);
      for (const [, [name, operation]] of shuffled) {
        const tenant = pick([1, 2]);
        const [own, other] = [partOf(tables, tenant), partOf(tables, 3 - tenant)];
        const whose = () => (random() < 0.65 ? own : other);
        const [ticket, agent, topic] = [
          pick(whose().tickets).id,
          pick(whose().agents).id,
          pick([1, 2, 3]),
        ];
        const live = own.tickets.filter((row) => !row.deleted_at);
        const filed = live.filter(({ id }) =>
          own.filings.some((row) => row.ticket_id === id && row.topic_id === topic),
        );
        const given = {
          own,
          live,
          filed,
          ticket,
          agent,
          topic,
          org: pick([1, 2]),
          code: random() < 0.5 ? `${round} ${name}` : pick(whose().tickets).code,
          anyTicket: () => acrossTenants(() => Ticket.withTrashed().findOrFail(ticket)),
          anyAgent: () => acrossTenants(() => Agent.findOrFail(agent)),
        };
        const step = `${name} by tenant ${tenant} in round ${round}`;
        if (name in READS) {
          const [read, expected] = await withTenant(tenant, () => operation(given));
          expect(read, step).toEqual(expected);
          continue;
        }
        const error = await withTenant(tenant, () => operation(given)).then(
          () => undefined,
          (thrown) => thrown,
        );
        if (error && !REFUSALS.includes(error.code)) throw new Error(step, { cause: error });
        const before = tables;
        tables = await readTables();
        expect(partOf(tables, 3 - tenant), step).toEqual(other);
        expect(strayReferences(partOf(tables, tenant), other), step).toEqual([]);
        if (error) expect(tables, step).toEqual(before);
        outcomes.add(error?.code ?? name);
      }
    }
    // To refuse everything would also keep tenants apart.
    expect([...REFUSALS, ...Object.keys(WRITES)].filter((each) => !outcomes.has(each))).toEqual([]);
  });
});

import { join } from 'node:path';
import { bootForTest, type TestOptions } from 'neuron-mvc/testing';
import { onTestFinished, vi } from 'vitest';
import { Runner } from '../../src/orm/sql/runner.ts';
import { appFolder, withController } from '../helpers/boot-app.ts';
import type { Files } from '../helpers/temp-folder.ts';

export const SERVERS: Record<string, string | undefined> = {
  postgres: process.env.TEST_POSTGRES_URL,
  mysql: process.env.TEST_MYSQL_URL,
};

export const MODELS = `import { belongsTo, belongsToMany, column, hasMany, model, softDeletes } from 'neuron-mvc';
export class User extends model('users', {
  id: column.id(), name: column.string().unique(), teamId: column.integer(),
  admin: column.boolean().default(false),
}) {}
export class Project extends model('projects', {
  id: column.id(), name: column.string().unique(), teamId: column.integer(),
}) {
  static relations = { tickets: hasMany(() => Ticket) };
}
export class Ticket extends model('tickets', {
  id: column.id(), title: column.string(), teamId: column.integer().nullable(),
  published: column.boolean().default(false),
  projectId: column.integer().nullable().references(() => Project),
  authorId: column.integer().nullable().references(() => User),
  assigneeId: column.integer().nullable().references(() => User),
  ...softDeletes(),
}) {
  static relations = {
    project: belongsTo(() => Project), author: belongsTo(() => User), assignee: belongsTo(() => User),
    tags: belongsToMany(() => Tag),
  };
}
export class Tag extends model('tags', { id: column.id(), name: column.string() }) {}`;

/** The source of a policy. */
export function policyOf(model: string, rules: string) {
  return `import { forGuests, policy } from 'neuron-mvc/policies';
import * as models from '../models/all.js';
export default policy(models.${model}, { ${rules} });`;
}

export const POLICIES = {
  'config/neuron.yaml': 'system:\n  plugins: [policies]\n',
  'app/policies/ticket-policy.js': policyOf(
    'Ticket',
    `view: forGuests((user, rows) => user ? rows.where('teamId', user.teamId).orWhere('published', true) : rows.where('published', true)),
    update: (user, rows) => user.admin || rows.where('authorId', user.id),
    delete: (user) => user.admin,
    create: (user) => user.teamId === 1,`,
  ),
  'app/policies/project-policy.js': policyOf(
    'Project',
    "view: (user, rows) => rows.where('teamId', user.teamId)",
  ),
  'app/policies/user-policy.js': policyOf(
    'User',
    "view: (user, rows) => rows.where('teamId', user.teamId)",
  ),
};

/** An application with these routes and actions. The filter `auth` believes the header X-User. */
export function helpDesk(routes: string, actions: string, files: Files = {}): Files {
  const app = withController(routes, actions, files);
  const controller = 'app/controllers/test-controller.js';
  return {
    'app/models/all.js': MODELS,
    'app/filters/auth.js': `import { User } from '../models/all.js';
export default async ({ headers }) => ({ user: await User.where('name', headers['x-user'] ?? '').first() });`,
    ...app,
    [controller]: `import { Project, Tag, Ticket, User } from '../models/all.js';\n${app[controller]}`,
  };
}

/**
 * Ann, Bob and the administrator Ada are team 1, with project 1; Zoe is team 2, with project 2.
 * Tickets: 1 is Ann's, 2 is Bob's, 3 is Zoe's, 4 is Zoe's and published, 5 has no team or author.
 */
export async function openHelpDesk(files: Files, options: TestOptions = {}, dialect = 'sqlite') {
  const folder = appFolder(files);
  const env = { TEST_DATABASE_URL: SERVERS[dialect] };
  const booted = await bootForTest({ config: join(folder, 'config'), env, ...options });
  const models = await import(join(folder, 'app/models/all.js'));
  const [ann, bob, ada, zoe] = await models.User.createMany([
    { name: 'Ann', teamId: 1 },
    { name: 'Bob', teamId: 1 },
    { name: 'Ada', teamId: 1, admin: true },
    { name: 'Zoe', teamId: 2 },
  ]);
  await models.Project.createMany([1, 2].map((teamId) => ({ name: `P${teamId}`, teamId })));
  const tickets = await models.Ticket.createMany([
    { title: 'first', teamId: 1, projectId: 1, authorId: 1, assigneeId: 2 },
    { title: 'second', teamId: 1, projectId: 1, authorId: 2 },
    { title: 'third', teamId: 2, projectId: 2, authorId: 4 },
    { title: 'fourth', teamId: 2, projectId: 2, authorId: 4, published: true },
    { title: 'fifth' },
  ]);
  const as = (name: string, accept = 'application/json') => {
    const client = booted.newClient();
    Object.assign(client.headers, { 'x-user': name, accept });
    return client;
  };
  return { ...booted, ...models, as, ann, bob, ada, zoe, tickets };
}

/** The SQL of the statements that `work` sends. */
export async function statementsOf(work: () => Promise<unknown>) {
  const send = vi.spyOn(Runner.prototype, 'send');
  onTestFinished(() => send.mockRestore());
  await work();
  const sent = send.mock.calls.map(([{ sql }]) => sql);
  send.mockRestore();
  return sent;
}

export const ids = (rows: { id: number }[]) => rows.map(({ id }) => id);

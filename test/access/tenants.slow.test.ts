import { join } from 'node:path';
import { withTenant } from 'neuron-mvc';
import { bootForTest } from 'neuron-mvc/testing';
import { expect, it } from 'vitest';
import { appFolder } from '../helpers/boot-app.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { helpDesk, policyOf, SERVERS } from './help-desk.ts';

const APP = helpDesk(
  `
all:
  filters: [tenant]
  routes:
    index: { route: /, controller: TestController@index, can: Ticket.view }
    page: { route: '/{id}/page', controller: TestController@page, load: Ticket, cache: 60 }
    edit: { route: '/{id}', controller: TestController@edit, load: Ticket, can: update }
    update: { route: '/{id}', method: POST, controller: TestController@update, load: Ticket, can: update, request: ticket, form: edit }
no_tenant: { route: '/{id}/bare', controller: TestController@page, load: Ticket }`,
  `index(request) { return request.withAbilities(request.allowed(Ticket).where('id', 0).orWhere('id', '>', 0), 'update').get(); }
  page(request) { return request.provided.ticket.title; }
  edit(request) { return this.renderHtml(200, { params: request.params }, '/edit', null); }
  update(request) { return request.provided.ticket.update(request.dto); }`,
  {
    'config/neuron.yaml': 'system:\n  plugins: [policies]\n',
    'config/requests/ticket.yaml': 'properties:\n  assigneeId: { type: integer, references: User }',
    'views/edit.eta': "<%= it.form('update', { params: it.params }) %>",
    'app/models/all.js': `import { column, model } from 'neuron-mvc';
const owned = (table, columns) =>
  model(table, { id: column.id(), organisationId: column.integer(), ...columns }, { tenant: 'organisationId' });
export class User extends owned('users', { name: column.string() }) {}
export class Ticket extends owned('tickets', { title: column.string(), assigneeId: column.integer().nullable().references(() => User) }) {}
export let Project, Tag;`,
    'app/filters/tenant.js': `import { acrossTenants, enterTenant } from 'neuron-mvc';
import { User } from '../models/all.js';
export default async ({ headers }) => {
  const user = await acrossTenants(() => User.where('name', headers['x-user']).first());
  enterTenant(user.organisationId);
  return { user };
};`,
    // It allows everything, so only the tenant stands between the two organisations.
    'app/policies/ticket-policy.js': policyOf('Ticket', 'view: () => true, update: () => true'),
  },
);

describeEachDatabase('a tenant', (dialect) => {
  it('confines loaded records, policies and references', async () => {
    const folder = appFolder(APP);
    const { app, client } = await bootForTest({
      config: join(folder, 'config'),
      env: { TEST_DATABASE_URL: SERVERS[dialect] },
      settings: { cache: { enabled: true, storage: 'memory' }, logging: { level: 'fatal' } },
    });
    const { User, Ticket } = await import(join(folder, 'app/models/all.js'));
    const open = (id: number, name: string) =>
      withTenant(id, async () => [
        await User.create({ name }),
        await Ticket.create({ title: name }),
      ]);
    const [ann, annsTicket] = await open(1, 'Ann');
    const [, zoesTicket] = await open(2, 'Zoe');
    client.headers['x-user'] = 'Ann';
    const assign = (assigneeId: number) => client.post('/1', { json: { assigneeId } });

    expect((await client.get('/')).json()).toMatchObject([{ title: 'Ann', canUpdate: true }]);
    expect((await client.get('/2')).status).toBe(404);
    expect((await client.post('/2', { json: {} })).status).toBe(404);
    expect((await client.get('/1/bare')).status).toBe(500);

    const { text } = await client.get('/1');
    expect([text.includes('>Ann<'), text.includes('Zoe')]).toEqual([true, false]);
    const [foreign, absent, own] = [await assign(2), await assign(9), await assign(1)];
    expect([foreign.status, own.status]).toEqual([400, 200]);
    expect(foreign.json()).toEqual(absent.json());

    await expect.poll(async () => (await client.get('/1/page')).headers['x-cache']).toBe('HIT');
    expect((await client.get('/1/page', { headers: { 'x-user': 'Zoe' } })).status).toBe(404);

    const can = (ticket: object) =>
      withTenant(1, () => app.policies.for(ann).can('update', ticket));
    expect([await can(annsTicket), await can(zoesTicket)]).toEqual([true, false]);
  });
});

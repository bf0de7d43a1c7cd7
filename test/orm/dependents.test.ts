import { beforeEach, expect, it } from 'vitest';
import { belongsToMany, column, hasMany, hasOne, model, softDeletes } from '../../src/orm/index.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { failure, useTables } from './tables.ts';

const id = column.id();
const hooked: string[] = [];

class Team extends model('teams', { id, ...softDeletes() }) {
  static relations = {
    logo: hasOne(() => Logo, { dependent: 'deleteAll' }),
    fans: hasMany(() => Fan, { dependent: 'nullify' }),
    sponsors: belongsToMany(() => Fan, { dependent: 'destroy' }),
    projects: hasMany(() => Project, { dependent: 'destroy' }),
  };
}
class Logo extends model('logos', { id, teamId: column.integer().references(() => Team) }) {
  override beforeDelete() {
    hooked.push('logo');
  }
}
class Fan extends model('fans', {
  id,
  teamId: column
    .integer()
    .nullable()
    .references(() => Team),
}) {}
class Project extends model('projects', {
  id,
  teamId: column
    .integer()
    .nullable()
    .references(() => Team),
  projectId: column.integer().nullable(),
  ...softDeletes(),
}) {
  static relations = {
    parts: hasMany(() => Project, { dependent: 'destroy' }),
    invoices: hasMany(() => Invoice, { dependent: 'restrict' }),
  };
  override beforeDelete() {
    hooked.push(`project ${this.id}`);
  }
}
class Invoice extends model('invoices', { id, projectId: column.integer() }) {}

describeEachDatabase('dependents', (dialect) => {
  useTables(dialect, [Team, Logo, Fan, Project, Invoice]);
  const census = async () => ({
    teams: await Team.count(),
    logos: await Logo.count(),
    fans: await Fan.count(),
    loyal: await Fan.whereNotNull('teamId').count(),
    sponsored: await Team.withTrashed().whereHas('sponsors').count(),
    projects: await Project.count(),
  });
  const ALL = { teams: 2, logos: 2, fans: 2, loyal: 2, sponsored: 2, projects: 4 };
  const ONE_LEFT = { teams: 1, logos: 1, fans: 2, loyal: 1, sponsored: 1, projects: 2 };

  beforeEach(async () => {
    hooked.length = 0;
    for (const team of await Team.createMany([{}, {}])) {
      await team.relation('logo').create({});
      await team.relation('sponsors').attach(await team.relation('fans').create({}));
      await (await team.relation('projects').create({})).relation('parts').create({});
    }
  });

  it('destroy applies them all, recursively, with hooks only where it destroys', async () => {
    await Team.destroy(1);
    expect(await census()).toEqual(ONE_LEFT);
    expect(hooked).toEqual(['project 1', 'project 2']);
    expect(await Project.onlyTrashed().count()).toBe(2);
  });

  it('a forced destroy empties the trash that refers to the row', async () => {
    await (await Project.findOrFail(1)).delete();
    await (await Team.findOrFail(1)).destroy({ force: true });
    expect(await census()).toEqual(ONE_LEFT);
    expect(await Project.onlyTrashed().count()).toBe(0);
  });

  it('a restriction deep down leaves everything in place', async () => {
    await Invoice.create({ projectId: 4 });
    const error = await failure(() => Team.destroyMany([1, 2]));
    expect(error).toMatchObject({
      status: 409,
      message: 'This Project cannot be deleted while it has invoices.',
    });
    expect(await census()).toEqual(ALL);
  });

  it('delete applies none', async () => {
    await (await Team.findOrFail(1)).delete();
    expect(await census()).toEqual({ ...ALL, teams: 1 });
  });

  it('a cycle ends', async () => {
    await Project.where('id', 1).update({ projectId: 2 });
    await Project.destroy(1);
    expect(await Project.count()).toBe(2);
  });
});

import { expect, it } from 'vitest';
import { column, model, seed } from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { project } from './project.ts';

const seeds = (body: string) => `import { column, model } from 'neuron-mvc/orm';
const Tag = model('tags', { id: column.id(), name: column.string(), parentId: column.integer().nullable() });
export default async () => { ${body} };`;

describeEachDatabase('seeds', (dialect) => {
  async function withSeeds(files: Record<string, string>) {
    const app = await project(dialect);
    const parentId = column.integer().nullable().references('tags');
    await app.migrateTo([model('tags', { id: column.id(), name: column.string(), parentId })]);
    const folder = `${app.root}/app/seeds`;
    writeFiles(folder, files);
    return {
      seed: (only?: string[]) => seed(app.database, { folder, only }),
      names: async () =>
        (await app.rows('select name from tags order by id')).map(({ name }) => name),
    };
  }

  it('run in the order of their names, all or those asked for', async () => {
    const app = await withSeeds({
      'b.ts': seeds(`await Tag.create({ name: 'b' });`),
      'a.ts': seeds(`await Tag.firstOrCreate({ name: 'a' });`),
    });
    expect(await app.seed()).toEqual(['a', 'b']);
    expect(await app.seed(['a'])).toEqual(['a']);
    expect(await app.names()).toEqual(['a', 'b']);
  });

  it('obey foreign keys, and leave nothing of one that fails', async () => {
    const app = await withSeeds({
      'a.ts': seeds(`await Tag.create({ name: 'a' });`),
      'b.ts': seeds(
        `await Tag.create({ name: 'b' }); await Tag.create({ name: 'c', parentId: 99 });`,
      ),
    });
    await expect(app.seed()).rejects.toThrow(/^The seed b failed: .*does not exist/);
    expect(await app.names()).toEqual(['a']);
  });

  it('are checked before any runs', async () => {
    const app = await withSeeds({
      'tags.ts': seeds(`await Tag.create({ name: 'a' });`),
      'z.ts': 'export {};',
    });
    await expect(app.seed()).rejects.toThrow('z.ts must export a function as its default');
    await expect(app.seed(['tasg'])).rejects.toThrow('no seed "tasg". Did you mean "tags"?');
    expect(await app.names()).toEqual([]);
  });
});

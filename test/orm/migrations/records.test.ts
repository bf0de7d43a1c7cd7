import { expect, it } from 'vitest';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { migration, project } from './project.ts';
import { recordAsReleased } from './released-migrator.ts';

type Project = Awaited<ReturnType<typeof project>>;

const empty = migration('');

describeEachDatabase('the records of migrations', (dialect) => {
  const definitionOf = ({ rows }: Project, table: string) =>
    ({
      sqlite: () => rows(`select sql from sqlite_master where tbl_name = '${table}'`),
      mysql: () => rows(`show create table ${table}`),
      postgres: () =>
        rows(`select column_name, data_type, character_maximum_length, is_nullable, column_default,
          collation_name, (select string_agg(indexdef, ';') from pg_indexes where tablename = '${table}')
          from information_schema.columns where table_name = '${table}' order by ordinal_position`),
    })[dialect]();

  it('lie in the two tables that the first release makes', async () => {
    const [now, released] = [await project(dialect, { '1-a.ts': empty }), await project(dialect)];
    await now.migrate();
    await recordAsReleased(released.database.kysely, dialect, '1-a', 'up');
    for (const table of ['neuron_migrations', 'neuron_migrations_lock']) {
      const expected = await definitionOf(released, table);
      expect(expected).not.toEqual([]);
      expect(await definitionOf(now, table)).toEqual(expected);
    }
    for (const { rows } of [now, released]) {
      expect(await rows('select * from neuron_migrations_lock')).toEqual([
        { id: 'migration_lock', is_locked: 0 },
      ]);
      expect(await rows('select * from neuron_migrations')).toEqual([
        { name: '1-a', timestamp: expect.stringMatching(/^[\d-]{10}T[\d:.]{12}Z$/), format: 1 },
      ]);
    }
  });

  it('can be kept by this release and the first in turn', async () => {
    const app = await project(dialect, { '2-b.ts': empty });
    const released = (name: string, direction: 'up' | 'down') =>
      recordAsReleased(app.database.kysely, dialect, name, direction);
    await app.migrate();
    expect(await released('3-c', 'up')).toEqual(['3-c']);
    writeFiles(app.folder, { '1-a.ts': empty, '3-c.ts': empty });
    expect(await app.migrate()).toEqual(['1-a']);
    expect(await released('1-a', 'down')).toEqual(['1-a']);
    expect(await app.rollback(Infinity)).toEqual(['3-c', '2-b']);
  });

  it('keep their order when the clock is behind the last of them', async () => {
    const app = await project(dialect, { '3-c.ts': empty });
    await app.migrate();
    await app.rows(`update neuron_migrations set timestamp = '2999-01-01T00:00:00.000Z'`);
    writeFiles(app.folder, { '1-a.ts': empty });
    await app.migrate();
    expect(await app.rollback(2)).toEqual(['1-a', '3-c']);
  });

  it('stop a migration before it runs when a time is damaged', async () => {
    const app = await project(dialect, { '1-a.ts': empty });
    await app.migrate();
    await app.rows(`update neuron_migrations set timestamp = 'soon'`);
    writeFiles(app.folder, {
      '2-b.ts': migration(`await schema.createTable('b', { id: column.id() });`),
    });
    await expect(app.migrate()).rejects.toThrow('The timestamp of 1-a in neuron_migrations');
    expect(await app.tables()).toEqual([]);
  });
});

import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { migrate } from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { migration, project } from './project.ts';

/** Starts as an application does, once `count` instances are connected. */
const INSTANCE = `
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { connect, migrate, seed } from 'neuron-mvc/orm';
const [url, count] = process.argv.slice(2);
const database = await connect(url);
mkdirSync('ready', { recursive: true });
writeFileSync('ready/' + process.pid, '');
while (readdirSync('ready').length < Number(count)) await setTimeout(5);
console.log(JSON.stringify(await migrate(database)));
await seed(database);
await database.close();`;

const PAUSE = 'await new Promise((resolve) => setTimeout(resolve, 300));';

function start({ root, url }: { root: string; url: string }, count: number) {
  const running = promisify(execFile)(process.execPath, ['start.js', url, String(count)], {
    cwd: root,
  });
  onTestFinished(() => void running.child.kill('SIGKILL'));
  return running;
}

describeEachDatabase('the migration lock', (dialect) => {
  it('brings up two instances that start at once, and does the work once', async () => {
    const app = await project(dialect, {
      '1-a.js': migration(`${PAUSE} await schema.createTable('a', { n: column.integer() });`),
      '2-b.js': migration('await schema.raw`insert into a values (1)`;'),
    });
    writeFiles(app.root, {
      'start.js': INSTANCE,
      'app/seeds/two.js': `export default async ({ kysely }) => {
        const found = await kysely.selectFrom('a').selectAll().where('n', '=', 2).execute();
        ${PAUSE}
        if (found.length === 0) await kysely.insertInto('a').values({ n: 2 }).execute();
      };`,
    });
    const outputs = await Promise.all([start(app, 2), start(app, 2)]);
    expect(outputs.flatMap(({ stdout }) => JSON.parse(stdout))).toEqual(['1-a', '2-b']);
    expect(await app.rows('select n from a order by n')).toEqual([{ n: 1 }, { n: 2 }]);
  }, 60_000);

  it('is waited for only so long, and ends with a process that is killed', async () => {
    const app = await project(dialect, {
      '1-a.js': migration(`await schema.raw\`create table if not exists a (n integer)\`;
        if (process.argv[1].endsWith('start.js')) {
          await schema.raw\`create table half (n integer)\`;
          (await import('node:fs')).writeFileSync('holding', '');
          await new Promise((resolve) => setTimeout(resolve, 60_000));
        }`),
    });
    writeFiles(app.root, { 'start.js': INSTANCE });
    const holder = start(app, 1);
    holder.catch(() => {});
    await expect.poll(() => existsSync(join(app.root, 'holding')), { timeout: 40_000 }).toBe(true);
    await expect(
      migrate(app.database, { folder: app.folder, lockTimeout: 0.1 }),
    ).rejects.toMatchObject({ code: 'E_MIGRATION_LOCKED' });

    holder.child.kill('SIGKILL');
    await once(holder.child, 'exit');
    expect(await app.migrate()).toEqual(['1-a']);
    expect(await app.tables()).toEqual(dialect === 'mysql' ? ['a', 'half'] : ['a']);
  }, 60_000);
});

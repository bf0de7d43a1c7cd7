import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { compare } from '../harness/compare.js';

export async function database(stage, options) {
  // The driver is compiled for the Node that installed the project.
  stage.node = process.execPath;
  const file = join(stage.folder, 'fortunes.db');
  const sqlite = new Sqlite(file);
  sqlite.pragma('journal_mode = wal');
  sqlite.exec('create table fortunes (id integer primary key, message varchar(255) not null)');
  const insert = sqlite.prepare('insert into fortunes (message) values (?)');
  for (let n = 1; n <= 12; n++)
    insert.run(`Fortune ${(n * 7) % 12}: fewer <tags> & more time make a page load.`);
  sqlite.close();

  const path = '/fortunes';
  await compare(
    `12 rows sorted and rendered, Node ${process.versions.node}`,
    [
      {
        name: 'Fastify by hand, raw driver',
        server: await stage.peer('fastify', { SQLITE_FILE: file }),
        path,
      },
      {
        name: 'neuron-mvc, models',
        server: await stage.neuron({ DATABASE_URL: `sqlite:${file}` }, 'neuron-orm'),
        path,
      },
    ],
    options,
  );
}

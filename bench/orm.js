// Reads the same rows of one SQLite file through models, Drizzle and the driver alone.
// Usage: npm run build && npm install --prefix bench && node bench/orm.js
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { eq, gt, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import { customType, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { column, connect, model, timestamps } from 'neuron-mvc/orm';

const ROUNDS = 21;
const ROUND_MILLISECONDS = 25;
const WARM_UP_CALLS = 10_000;
const ROWS = 1000;

class Post extends model('posts', {
  id: column.id(),
  title: column.string(),
  body: column.text(),
  views: column.integer(),
  published: column.boolean(),
  ...timestamps(),
}) {}

const instant = customType({ dataType: () => 'datetime', fromDriver: (iso) => new Date(iso) });
const posts = sqliteTable('posts', {
  id: integer().primaryKey(),
  title: text(),
  body: text(),
  views: integer(),
  published: integer({ mode: 'boolean' }),
  createdAt: instant('created_at'),
  updatedAt: instant('updated_at'),
});

const folder = mkdtempSync(join(tmpdir(), 'neuron-bench-'));
const file = join(folder, 'bench.db');
const database = await connect(`sqlite:${file}`);
const sqlite = new Sqlite(file);
sqlite.exec(`create table posts (id integer primary key, title varchar(255), body text,
  views integer, published boolean, created_at datetime, updated_at datetime)`);
const body = 'Some words. '.repeat(10);
const insert = sqlite.prepare('insert into posts values (null, ?, ?, ?, ?, ?, ?)');
sqlite.transaction(() => {
  for (let n = 0; n < ROWS; n++) {
    const time = new Date(Date.UTC(2024, 0, 1, n)).toISOString();
    insert.run(`Post ${n}`, body, n, n % 2, time, time);
  }
})();

const orm = drizzle(sqlite);
const preparedFind = orm
  .select()
  .from(posts)
  .where(eq(posts.id, sql.placeholder('id')))
  .prepare();
const SELECT =
  'select id, title, body, views, published, created_at as createdAt, updated_at as updatedAt from posts';
const rawFind = sqlite.prepare(`${SELECT} where id = ?`);

function list(count) {
  const rawList = sqlite.prepare(`${SELECT} where id > ? order by id limit ${count}`);
  return {
    'raw driver': (n) => rawList.all(n),
    'neuron-mvc': (n) => Post.where('id', '>', n).orderBy('id').limit(count).get(),
    Drizzle: (n) => orm.select().from(posts).where(gt(posts.id, n)).orderBy(posts.id).limit(count),
  };
}

// The raw driver runs a prepared statement, and leaves booleans and instants as they are stored.
const works = {
  'one row by key': {
    'raw driver': (id) => rawFind.get(id),
    'neuron-mvc': (id) => Post.find(id),
    Drizzle: (id) => orm.select().from(posts).where(eq(posts.id, id)).get(),
    'Drizzle, prepared': (id) => preparedFind.get({ id }),
  },
  '12 rows': list(12),
  '100 rows': list(100),
};

async function answerOf(read) {
  const found = JSON.parse(JSON.stringify([await read(7)].flat()));
  return found.map((row) => ({ ...row, published: Boolean(row.published) }));
}

async function microsecondsPerCall(read) {
  const start = performance.now();
  let calls = 0;
  while (performance.now() - start < ROUND_MILLISECONDS) {
    for (let n = 0; n < 10; n++) await read(1 + (calls++ % (ROWS - 100)));
  }
  return ((performance.now() - start) * 1000) / calls;
}

console.log(`Node ${process.version}, median of ${ROUNDS} rounds`);
for (const [title, work] of Object.entries(works)) {
  const contenders = Object.entries(work).map(([name, read]) => ({ name, read, times: [] }));
  const [raw] = contenders;
  for (const { read } of contenders)
    assert.deepEqual(await answerOf(read), await answerOf(raw.read));
  for (const { read } of contenders) {
    for (let call = 0; call < WARM_UP_CALLS; call++) await read(ROWS - 1);
  }
  // The contenders take turns, so that a busy moment of the machine falls on all of them.
  for (let round = 0; round < ROUNDS; round++) {
    for (const { read, times } of contenders) times.push(await microsecondsPerCall(read));
  }
  const median = ({ times }) => times.toSorted((a, b) => a - b)[Math.floor(ROUNDS / 2)];
  console.log(`\n${title}`);
  for (const each of contenders) {
    const ratio = (median(each) / median(raw)).toFixed(2);
    console.log(`  ${each.name.padEnd(20)}${median(each).toFixed(1).padStart(7)} µs  ${ratio}×`);
  }
}

sqlite.close();
await database.close();
rmSync(folder, { recursive: true });

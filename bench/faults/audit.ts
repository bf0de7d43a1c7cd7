import pg from 'pg';
import type { Journal } from './journal.ts';
import { TAGS } from './member.ts';

interface Row {
  readonly kind: string;
  readonly text: string;
  readonly author: string;
  readonly tags: number | null;
}

const STORED_WRITES = `
  select 'post' as kind, title as text, name as author,
         (select count(*)::int from post_tag where post_id = posts.id) as tags
    from posts join users on users.id = author_id
  union all select 'edit', body, name, null from posts join users on users.id = author_id
  union all select 'comment', body, name, null from comments join users on users.id = author_id`;

/** Compares what the visitors were told with the tables, read past the framework and its caches. */
export async function auditWrites(databaseUrl: string, journal: Journal): Promise<void> {
  const stored = new Map<string, Row[]>();
  for (const row of await readRows(databaseUrl)) {
    const key = `${row.kind}/${row.text}`;
    stored.set(key, [...(stored.get(key) ?? []), row]);
  }
  for (const { write, succeeded } of journal.entries) {
    if (!write) continue;
    const [row, ...copies] = stored.get(`${write.kind}/${write.text}`) ?? [];
    const violate = (fault: string) => journal.violate('writes', `"${write.text}" ${fault}`);
    // A write that failed may have been committed all the same. It must then be whole too.
    if (!row && succeeded) violate('was acknowledged, and is missing');
    if (!row) continue;
    if (journal.turnedAway.has(write)) {
      journal.violate('drain', `"${write.text}" was carried out, and not answered`);
    }
    if (copies.length > 0) violate(`is stored ${copies.length + 1} times`);
    if (row.author !== write.author) violate(`is stored as ${row.author}'s`);
    if (row.tags !== null && row.tags !== TAGS.length) violate(`has ${row.tags} of its tags`);
  }
}

async function readRows(connectionString: string): Promise<Row[]> {
  const client = new pg.Client({ connectionString });
  await client.connect();
  try {
    return (await client.query<Row>(STORED_WRITES)).rows;
  } finally {
    await client.end();
  }
}

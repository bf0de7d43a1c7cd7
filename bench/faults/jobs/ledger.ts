import { connect, type Database } from '../../../src/orm/index.ts';

export interface Verdict {
  readonly acknowledged: number;
  readonly retried: number;
  readonly repeated: number;
  readonly violations: string[];
}

async function using<T>(url: string, work: (kysely: Database['kysely']) => Promise<T>): Promise<T> {
  const database = await connect(url);
  return work(database.kysely).finally(() => database.close());
}

/** The tables in which processes write their orders, and jobs their runs. */
export function createLedger(url: string): Promise<void> {
  return using(url, async ({ schema }) => {
    const table = (name: string) => schema.createTable(name).addColumn('text', 'varchar(50)');
    await table('orders').execute();
    await table('runs').addColumn('attempt', 'integer').execute();
  });
}

export async function auditLedger(url: string, acknowledged: readonly string[]): Promise<Verdict> {
  const [orders = [], runs = []] = await using(url, (kysely) =>
    Promise.all(['orders', 'runs'].map((table) => kysely.selectFrom(table).selectAll().execute())),
  );
  const counts = new Map<string, number>();
  for (const { text } of runs) counts.set(String(text), (counts.get(String(text)) ?? 0) + 1);
  const promised = new Set([...acknowledged, ...orders.map(({ text }) => String(text))]);
  const repeated = [...counts].filter(([, count]) => count > 1).map(([text]) => text);
  const retried = runs.filter(({ attempt }) => Number(attempt) > 1).length;
  const violations = [
    ...[...promised].filter((text) => !counts.has(text)).map((text) => `lost: ${text}`),
    ...repeated.filter((text) => text.startsWith('once')).map((text) => `repeated: ${text}`),
    ...[...counts.keys()]
      .filter((text) => text.startsWith('undone'))
      .map((text) => `ran after a rollback: ${text}`),
    ...(retried === 0 ? ['no fault struck a running job'] : []),
  ];
  return { acknowledged: acknowledged.length, retried, repeated: repeated.length, violations };
}

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { column, model } from '../../../src/orm/index.ts';
import { sync } from '../../../src/orm/migrations/sync.ts';
import { project } from './project.ts';

const V1 = readFileSync(new URL('../../fixtures/formats/baseline-v1.txt', import.meta.url), 'utf8');
const Account = model('accounts', { id: column.id(), email: column.string() });

async function compareUnder(source: string) {
  const app = await project('sqlite', { '1-baseline.ts': source });
  await app.migrate();
  return sync(app.database, [Account], { folder: app.folder, dryRun: true });
}

describe('a baseline', () => {
  it('of format 1 keeps its indexes and types', async () => {
    expect((await compareUnder(V1)).sql).toBe('');
  });

  it('gives up an index that is taken off its list', async () => {
    const { warnings } = await compareUnder(V1.replace("['accounts_email_unique']", '[]'));
    expect(warnings).toEqual(['The unique index accounts_email_unique on accounts is dropped']);
  });

  it('is not any migration of that name', async () => {
    const { sql } = await compareUnder(V1.replace('export const baseline', 'const unused'));
    expect(sql).toContain('varchar(255)');
  });

  it.each([
    ['format: 1', 'format: 2', 'a later version of neuron-mvc'],
    ["['accounts_email_unique']", 'true', 'baseline.tables must give each table a list of names'],
  ])('is refused when %s becomes %s', async (from, to, message) => {
    await expect(compareUnder(V1.replace(from, to))).rejects.toThrow(message);
  });
});

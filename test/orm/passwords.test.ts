import { createHook } from 'node:async_hooks';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { column, model } from '../../src/orm/index.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { useTables } from './tables.ts';

class Account extends model('accounts', {
  id: column.id(),
  name: column.string().default('a'),
  password: column.password().nullable(),
}) {}

const STORED = readFileSync(
  new URL('../fixtures/formats/password-v1.txt', import.meta.url),
  'utf8',
).trim();

describeEachDatabase('passwords', (dialect) => {
  const db = useTables(dialect, [Account]);

  it('are stored as a hash, verified, and never shown', async () => {
    const fresh = new Account({ password: 'pässword' });
    expect(inspect(fresh, { showHidden: true })).not.toContain('pässword');
    await fresh.save();
    const account = await Account.findOrFail(1);
    expect(account.password).toMatch(/^\$scrypt\$/);
    expect(await account.verifyPassword('pässword'.normalize('NFD'))).toBe(true);
    expect(await account.verifyPassword(account.password!)).toBe(false);
    const shown = [
      account,
      { ...account },
      await Account.query().getRaw(),
      await Account.select('password as p').get(),
    ];
    expect(JSON.stringify(shown) + inspect(shown)).not.toContain('scrypt');
    await expect(Account.orderBy('password').get()).rejects.toThrow('cannot be sorted');
  });

  it('are never hashed twice, and a stored hash still opens', async () => {
    const account = await Account.create({ password: STORED });
    await account.update({ name: 'b', password: account.password });
    expect((await account.reload()).password).toBe(STORED);
    expect(await account.verifyPassword('correct horse')).toBe(true);
  });

  it('are hashed when set, and in a batch update', async () => {
    const account = await Account.create({});
    expect(await account.verifyPassword('')).toBe(false);
    account.password = 'one';
    const hash = account.password;
    expect(hash).toMatch(/^\$scrypt\$/);
    await account.save();
    expect((await account.reload()).password).toBe(hash);
    await Account.query().update({ password: 'two' });
    expect(await (await account.reload()).verifyPassword('two')).toBe(true);
    await expect(account.update({ password: 1234 as any })).rejects.toThrow('must be text');
  });

  it('leave a hash of another scheme alone', async () => {
    await db.database.kysely
      .insertInto('accounts')
      .values({ name: 'a', password: '$2y$old' })
      .execute();
    const account = await Account.findOrFail(1);
    await account.update({ name: 'b', password: account.password });
    expect((await account.reload()).password).toBe('$2y$old');
  });

  it('are hashed on the thread pool', async () => {
    const jobs = new Set<number>();
    let calledBack = 0;
    const hook = createHook({
      init: (id, type) => void (type === 'SCRYPTREQUEST' && jobs.add(id)),
      before: (id) => void (jobs.has(id) && calledBack++),
    }).enable();
    await Account.create({ password: 'x' }).finally(() => hook.disable());
    expect([jobs.size, calledBack]).toEqual([1, 1]);
  });
});

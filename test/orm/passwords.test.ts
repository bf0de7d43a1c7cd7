import { createHook } from 'node:async_hooks';
import { scryptSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { dto, field } from '../../src/dto/index.ts';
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

  // The rest does not depend on the database, and each hash is costly.
  if (dialect !== 'sqlite') return;

  const foreign = (ln: number, keyBytes: number) => {
    const key = scryptSync('old', 'salt', keyBytes, { N: 2 ** ln, maxmem: 2 ** 28 });
    return `$scrypt$ln=${ln},r=8,p=1$c2FsdA$${key.toString('base64').replace(/=+$/, '')}`;
  };

  it('keep any scrypt hash that is assigned, up to a cost', async () => {
    const account = await Account.create({});
    for (const hash of [foreign(16, 32), foreign(4, 64)]) {
      account.password = hash;
      await account.save();
      await account.update({ password: hash });
      expect((await account.reload()).password).toBe(hash);
      expect(await account.verifyPassword('old')).toBe(true);
    }
    expect(await account.verifyPassword(account.password!)).toBe(false);
    const costly = foreign(4, 32).replace('ln=4', 'ln=30');
    expect(() => (account.password = costly)).toThrow('too costly');
  });

  it("take a visitor's hash for a password", async () => {
    const cheap = foreign(4, 32);
    const account = await Account.create({ password: cheap });
    expect(await account.verifyPassword(cheap)).toBe(true);

    const SignUp = dto({ password: field.string() });
    const typed = SignUp.from({ password: STORED });
    expect(await (await Account.create(typed)).verifyPassword(STORED)).toBe(true);
    expect((await account.update(typed)).password).not.toBe(STORED);
    await Account.query().update(typed);
    expect((await account.reload()).password).not.toBe(STORED);
  });
});

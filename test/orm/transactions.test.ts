import { setImmediate as tick } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import {
  afterCommit,
  beginTransaction,
  column,
  inTransaction,
  model,
  transaction,
} from '../../src/orm/index.ts';
import { describeEachDatabase, describeEachServer, mode } from '../helpers/databases.ts';
import { failure, useTables } from './tables.ts';

class Entry extends model('entries', { id: column.id(), name: column.string().unique() }) {}

const add = (name: string) => Entry.create({ name });
const names = async () => (await Entry.orderBy('name').get()).map(({ name }) => name);
const undone = (work: () => Promise<unknown>) =>
  expect(transaction(() => work().then(() => Promise.reject(new Error('undo'))))).rejects.toThrow(
    'undo',
  );

describeEachDatabase('transactions', (dialect) => {
  const db = useTables(dialect, [Entry]);

  it('commits or rolls back', async () => {
    expect(await transaction(async () => [(await add('a')).name, inTransaction()])).toEqual([
      'a',
      true,
    ]);
    await undone(() => add('b'));
    expect([await names(), inTransaction()]).toEqual([['a'], false]);
  });

  it('nests with savepoints, also side by side', async () => {
    await transaction(() =>
      Promise.all([
        undone(() => add('x').then(() => tick())),
        add('a'),
        transaction(() => add('b').then(() => undone(() => add('y')))),
        undone(() => transaction(() => add('z'))),
      ]),
    );
    expect(await names()).toEqual(['a', 'b']);
  });

  it('keeps concurrent callers out of each other', async () => {
    const { promise: written, resolve } = withResolvers();
    const outside = written.then(async () => [
      inTransaction(),
      await names(),
      await add('outside').then(() => 'added'),
    ]);
    await undone(async () => {
      await add('inside');
      resolve();
      for (let turn = 0; turn < 20; turn++) await Entry.count().then(() => tick());
    });
    expect(await outside).toEqual([false, [], 'added']);
    await Promise.all(
      Array.from({ length: 30 }, (_, n) =>
        n % 2 ? undone(() => add(`no${n}`)) : transaction(() => add(`yes${n}`).then(() => tick())),
      ),
    );
    expect((await names()).map((name) => name.replace(/\d+/, ''))).toEqual([
      'outside',
      ...Array(15).fill('yes'),
    ]);
  });

  it('is ended by hand through a handle', async () => {
    const first = await beginTransaction();
    await first.run(() => add('a'));
    expect([inTransaction(), first.run(inTransaction)]).toEqual([false, true]);
    await first.commit();
    await first.rollback();
    const second = await beginTransaction();
    await second.run(() => add('b'));
    await second.rollback();
    expect((await failure(() => second.commit())).code).toBe('E_TRANSACTION_ENDED');
    expect(await names()).toEqual(['a']);
  });

  it('runs afterCommit once the outermost commits, outside it, and never after a rollback', async () => {
    const seen: unknown[] = [];
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    await transaction(async () => {
      await add('a');
      await afterCommit(() => Promise.reject(new Error('mail is down')));
      await transaction(() => afterCommit(async () => seen.push([inTransaction(), await names()])));
      await undone(() => afterCommit(() => seen.push('savepoint')));
      expect(seen).toEqual([]);
    });
    await undone(() => afterCommit(() => seen.push('rolled back')));
    await afterCommit(() => seen.push('at once'));
    expect(seen).toEqual([[false, ['a']], 'at once']);
    expect(logged).toHaveBeenCalledOnce();
    logged.mockRestore();
  });

  it('lets late work go on after a commit, but not after a rollback', async () => {
    const { promise: later, resolve } = withResolvers();
    const late: Promise<unknown>[] = [];
    await transaction(() => void late.push(later.then(() => Entry.createMany([{ name: 'kept' }]))));
    await undone(async () => late.push(later.then(() => add('half')).catch(({ code }) => code)));
    resolve();
    expect((await Promise.all(late))[1]).toBe('E_TRANSACTION_ENDED');
    expect(await names()).toEqual(['kept']);
  });

  it('never reports a commit that did not happen', async () => {
    const swallowing = transaction(() => add('a').then(() => add('a').catch(() => {})));
    if (dialect === 'postgres')
      await expect(swallowing).rejects.toThrow('wrap it in a nested transaction()');
    else await swallowing;
    expect(await names()).toEqual(dialect === 'postgres' ? [] : ['a']);
    await transaction(() => add('b').then(() => transaction(() => add('b')).catch(() => add('c'))));
    expect((await names()).slice(-2)).toEqual(['b', 'c']);
  });

  it('takes in the queries and transactions of Kysely', async () => {
    const { kysely } = db.database;
    const insert = (on: typeof kysely, name: string) =>
      on.insertInto('entries').values({ name }).execute();
    await undone(async () => {
      // The application's own instance joins only by way of `database.kysely`, and cannot nest.
      if (mode.isBorrowed) return insert(db.database.kysely, 'x');
      await insert(kysely, 'x');
      return kysely.transaction().execute((inner) => insert(inner, 'y'));
    });
    const own = await kysely.startTransaction().setIsolationLevel('serializable').execute();
    await insert(own, 'a');
    const marked = await own.savepoint('mark').execute();
    await insert(marked, 'z');
    await marked.rollbackToSavepoint('mark').execute();
    await own.commit().execute();
    expect(await kysely.selectFrom('entries').select('name').execute()).toEqual([{ name: 'a' }]);
  });
});

describeEachServer('a deadlock', (dialect) => {
  useTables(dialect, [Entry]);

  it('leaves nothing of the loser, even if it swallows the error and writes on', async () => {
    await Entry.createMany([{ name: 'one' }, { name: 'two' }]);
    const locked = [withResolvers(), withResolvers()];
    const statuses: number[] = [];
    const contend = (own: number) =>
      transaction(async () => {
        await Entry.where('id', own + 1).update({ name: `own ${own}` });
        locked[own]!.resolve();
        await locked[1 - own]!.promise;
        await Entry.where('id', 2 - own)
          .update({ name: `other ${own}` })
          .catch(({ status }) => statuses.push(status));
        await add(`after ${own}`);
        return own;
      });
    const attempts = [contend(0), contend(1)];
    await Promise.allSettled(attempts);
    const winner = await Promise.any(attempts);
    expect(statuses).toEqual([503]);
    expect(await names()).toEqual([`after ${winner}`, `other ${winner}`, `own ${winner}`]);
  });
});

function withResolvers() {
  let resolve!: () => void;
  const promise = new Promise<void>((done) => {
    resolve = done;
  });
  return { promise, resolve };
}

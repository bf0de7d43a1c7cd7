import { AsyncLocalStorage } from 'node:async_hooks';
import { ServiceUnavailable } from '../../support/errors/http-error.ts';
import { currentEngine } from '../connection/current.ts';
import { hasHooks } from './lifecycle.ts';
import { type AnyModel, stateOf, type Turn } from './state.ts';

/** The turn whose hooks started the running code. */
const current = new AsyncLocalStorage<Turn>();

/**
 * Runs `work` once no other write of these models is under way, so that it starts from what that
 * one stored. A hook never waits for a write with hooks, which may be waiting for it.
 */
export async function inTurn<T>(models: readonly AnyModel[], work: () => Promise<T>): Promise<T> {
  const states = models.map(stateOf);
  const findOther = () => states.find(({ turn }) => turn?.isOver === false)?.turn;
  for (let other = findOther(); other; other = findOther()) {
    if (other.runsHooks && current.getStore()?.isOver === false) return work();
    await endOf(other);
  }
  const turn: Turn = { runsHooks: models.some(hasHooks), isOver: false, waiting: [] };
  for (const state of states) state.turn = turn;
  try {
    return await (turn.runsHooks ? current.run(turn, work) : work());
  } finally {
    turn.isOver = true;
    for (const wake of turn.waiting) wake();
  }
}

/** The other write may be waiting for a lock that the caller holds, which no database could see. */
function endOf(turn: Turn): Promise<void> {
  const { timeout } = currentEngine();
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      const message = `Another write of the same model did not end in ${timeout / 1000} s (database.timeout). Await one before you start the next.`;
      reject(new ServiceUnavailable(message, { code: 'E_DATABASE_UNAVAILABLE' }));
    }, timeout);
    turn.waiting.push(() => resolve(clearTimeout(timer)));
  });
}

import { AsyncLocalStorage } from 'node:async_hooks';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { Engine } from './engine.ts';

/** The open databases. The last is the default. */
const open: Engine[] = [];
const chosen = new AsyncLocalStorage<Engine>();

export function register(engine: Engine): void {
  open.push(engine);
}

export function unregister(engine: Engine): void {
  if (open.includes(engine)) open.splice(open.indexOf(engine), 1);
}

export function isOnlyOne(engine: Engine): boolean {
  return open.length === 1 && open[0] === engine;
}

export function runWith<T>(engine: Engine, work: () => T): T {
  return chosen.run(engine, work);
}

export function findEngine(): Engine | undefined {
  return chosen.getStore() ?? open[open.length - 1];
}

/** The database that models use here and now. */
export function currentEngine(): Engine {
  const engine = findEngine();
  if (engine) return engine;
  const message = "No database is open. Boot the application, or await connect('sqlite:app.db').";
  throw new NeuronError('E_NO_DATABASE', message);
}

import { AsyncLocalStorage } from 'node:async_hooks';

/** What code deep inside a request or a command may know without being handed it. */
export interface Scope {
  readonly timezone: string;
  readonly requestId?: string;
}

const storage = new AsyncLocalStorage<Scope>();

export function currentScope(): Scope | undefined {
  return storage.getStore();
}

export function runInScope<T>(scope: Scope, work: () => T): T {
  return storage.run(scope, work);
}

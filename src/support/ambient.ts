import { AsyncLocalStorage } from 'node:async_hooks';

/**
 * What code deep inside a request or a command may know without being handed it. It is plain data,
 * so that work which is put off can store it and run under it later.
 */
export interface Ambient {
  readonly timezone: string;
  readonly requestId?: string;
  /** Whose rows models read and write. */
  readonly tenant?: string | number;
}

const storage = new AsyncLocalStorage<Ambient>();

export function currentAmbient(): Ambient | undefined {
  return storage.getStore();
}

export function runWithAmbient<T>(ambient: Ambient, work: () => T): T {
  return storage.run(ambient, work);
}

/** For a callback that will be run from elsewhere, but must know what its author knew. */
export function keepAmbient<T>(work: () => T): () => T {
  const ambient = storage.getStore();
  return ambient ? () => storage.run(ambient, work) : work;
}

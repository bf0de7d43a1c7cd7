import { AsyncLocalStorage } from 'node:async_hooks';

/**
 * What code deep inside a request or a command may know without being handed it. It is plain data,
 * so that work which is put off can store it and run under it later.
 */
export interface Ambient {
  /** Absent where only a tenant was chosen, outside any request or command. */
  readonly timezone?: string;
  readonly requestId?: string;
  /** Whose rows models read and write. */
  readonly tenant?: string | number;
  /** The language of what is shown, such as `de-AT`. */
  readonly locale?: string;
  /** The visitor's address named a locale, so links do too. */
  readonly localeInPath?: boolean;
}

const storage = new AsyncLocalStorage<Ambient>();

export function currentAmbient(): Ambient | undefined {
  return storage.getStore();
}

/** What sets one visitor's rendering apart from another's, for a cache's key. None without a locale. */
export function currentLocaleKey(): string | undefined {
  const ambient = storage.getStore();
  if (ambient?.locale === undefined) return undefined;
  return JSON.stringify([ambient.locale, ambient.timezone, ambient.localeInPath]);
}

export function runWithAmbient<T>(ambient: Ambient, work: () => T): T {
  return storage.run(ambient, work);
}

/** For a callback that will be run from elsewhere, but must know what its author knew. */
export function keepAmbient<T>(work: () => T): () => T {
  const ambient = storage.getStore();
  return ambient ? () => storage.run(ambient, work) : work;
}

import type { Schema } from './schema.ts';

/** A migration that is given in code, as a plugin gives its own. */
export interface ProvidedMigration {
  up(schema: Schema): unknown;
  down?(schema: Schema): unknown;
  readonly transaction?: boolean;
}

export interface ProvidedOptions {
  /** By names such as `jobs/001_create_jobs`, in the order in which they run. */
  readonly provided?: ReadonlyMap<string, ProvidedMigration>;
}

/** The name of a file never holds a slash. */
export function isProvided(name: string): boolean {
  return name.includes('/');
}

export function providerOf(name: string): string {
  return name.slice(0, name.lastIndexOf('/'));
}

import type { Application } from 'neuron-mvc';
import type { Catalogue } from './catalogue.ts';
import type { Driver } from './drivers/driver.ts';
import type { Runner } from './running/runner.ts';
import type { JobSettings } from './settings.ts';

/** What stands behind `app.jobs`. */
export interface Parts {
  readonly app: Application;
  readonly settings: JobSettings;
  readonly catalogue: Catalogue;
  readonly runner: Runner;
  readonly driver: Driver;
  /** The queues that this process works on once it runs. */
  worked: readonly string[];
}

const byApplication = new WeakMap<Application, Parts>();

export function keepParts(parts: Parts): void {
  byApplication.set(parts.app, parts);
}

/** For the plugin's commands and test helpers, which are given only the application. */
export function partsOf(app: Application): Parts {
  return byApplication.get(app) as Parts;
}

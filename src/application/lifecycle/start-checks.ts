import { messageOf, NeuronError } from '../../support/errors/neuron-error.ts';
import type { BaseApplication } from './base-application.ts';

/** Kept beside the application, where no subclass can clash with them. */
const checks = new WeakMap<BaseApplication, readonly (() => void)[]>();

export function addStartCheck(app: BaseApplication, check: () => void): void {
  checks.set(app, [...(checks.get(app) ?? []), check]);
}

export function runStartChecks(app: BaseApplication): void {
  try {
    for (const check of checks.get(app) ?? []) check();
  } catch (cause) {
    throw new NeuronError('E_CANNOT_START', `Cannot start. ${messageOf(cause)}`, { cause });
  }
}

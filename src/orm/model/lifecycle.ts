import { keepAmbient } from '../../support/ambient.ts';
import type { Engine } from '../connection/engine.ts';
import type { AnyModel } from './state.ts';

export interface SaveOutcome {
  readonly created: boolean;
  /** The properties that were written. */
  readonly changed: readonly string[];
}

export interface Hooks {
  beforeSave?(): unknown;
  afterSave?(outcome: SaveOutcome): unknown;
  beforeDelete?(): unknown;
  afterDelete?(): unknown;
}

export function hooksOf(model: AnyModel): Hooks {
  return model as Hooks;
}

export function hasHooks(model: AnyModel): boolean {
  const { beforeSave, afterSave, beforeDelete, afterDelete } = hooksOf(model);
  return Boolean(beforeSave || afterSave || beforeDelete || afterDelete);
}

/** Listeners hear only of what is committed. */
export function emitAfterCommit(
  Event: new (model: object) => object,
  model: AnyModel,
  { events, transactions }: Engine,
): void {
  if (!events.wants(Event)) return;
  const emit = (): void => void events.emit(new Event(model));
  if (transactions.current) transactions.current.onCommit.push(keepAmbient(emit));
  else emit();
}

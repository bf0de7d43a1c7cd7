import { ModelNotFound } from '../../orm/errors.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { Stage } from '../stage.ts';

export interface PathValues {
  readonly params: Readonly<Record<string, unknown>>;
  /** The record that the path names before this one. */
  readonly parent: Record<string, unknown> | undefined;
}

/** One `load` of a route, with all that it names looked up. */
export interface RecordFinder {
  /** Its name in `request.provided`. */
  readonly name: string;
  find(values: PathValues): Promise<unknown>;
}

/**
 * Finds the records that the path names, from left to right. A 404 names `model` whichever
 * is missing, so that it tells nothing of the others.
 */
export function loadStage(finders: readonly RecordFinder[], model: string): Stage {
  return (next) => async (exchange) => {
    const provided = { ...(exchange.provided ?? exchange.endpoint?.route.inject) };
    let parent: PathValues['parent'];
    for (const { name, find } of finders) {
      if (Object.hasOwn(provided, name)) {
        const message = `"load" would replace request.provided.${name}, which a filter or "inject" has set. Give it another name with "as".`;
        throw new NeuronError('E_INVALID_ROUTE', message);
      }
      parent = (await find({ params: exchange.params, parent })) as PathValues['parent'];
      if (!parent) throw new ModelNotFound(model);
      provided[name] = parent;
    }
    exchange.provided = provided;
    return next(exchange);
  };
}

import { andThen, type MaybePromise } from '../../../support/maybe-promise.ts';
import { currentEngine } from '../../connection/current.ts';
import type { Result } from '../../connection/driver.ts';
import type { Engine } from '../../connection/engine.ts';
import type { Definition } from '../../model/definition.ts';
import { hasKeyAmong, partsOfKey } from '../../model/key.ts';
import { layoutOf } from '../../model/layout.ts';
import type { AnyModel } from '../../model/state.ts';
import type { Compiled } from '../../sql/runner.ts';
import { allOf, Bound, equal, parameterize } from '../../sql/statement.ts';
import { projectionOf } from '../clauses/projection.ts';
import { selectRows } from '../clauses/select.ts';
import { QueryContext } from '../query-context.ts';
import { blankState, narrow } from '../query-state.ts';
import { readModels } from './fetch.ts';

/** The commonest query of all, so it skips the builder. */
export function findByKey(definition: Definition, key: unknown): MaybePromise<AnyModel | null> {
  // The condition for a tenant differs from call to call.
  if (definition.tenant) {
    const state = narrow(blankState(definition), hasKeyAmong(definition, [key]));
    return andThen(readModels(state), ([model]) => model ?? null);
  }
  const engine = currentEngine();
  const encoded = partsOfKey(definition, key).map((part, place) =>
    part === null ? undefined : definition.keys[place]?.codec.encode(part),
  );
  if (!encoded.every((part) => part !== undefined)) return null;
  const finder = engine.runner.finders.get(definition) ?? compileFinder(definition, engine);
  const result = engine.runner.send(finder, encoded, definition);
  return result instanceof Promise
    ? result.then((found) => first(found, definition))
    : first(result, definition);
}

function first({ rows: [row] }: Result, definition: Definition): AnyModel | null {
  return row ? layoutOf(definition).hydrate(row) : null;
}

function compileFinder(definition: Definition, engine: Engine): Compiled {
  const state = narrow(blankState(definition), (context) =>
    allOf(definition.keys.map((key) => equal(context.own(key).value, new Bound(null)))),
  );
  const context = new QueryContext(state, engine);
  const projection = projectionOf(context, 'models');
  const finder = engine.runner.compile(
    parameterize(selectRows(context, projection)).shape,
    projection.layout,
  );
  engine.runner.finders.set(definition, finder);
  return finder;
}

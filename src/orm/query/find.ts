import type { MaybePromise } from '../../support/maybe-promise.ts';
import { currentEngine } from '../connection/current.ts';
import type { Result } from '../connection/driver.ts';
import type { Engine } from '../connection/engine.ts';
import type { Definition } from '../model/definition.ts';
import { layoutOf } from '../model/layout.ts';
import type { AnyModel } from '../model/state.ts';
import type { Compiled } from '../sql/runner.ts';
import { Bound, equal, takeApart } from '../sql/statement.ts';
import { checkDefined } from './checks.ts';
import { projectionOf } from './projection.ts';
import { blankState, narrow } from './query-state.ts';
import { Scope } from './scope.ts';
import { selectRows } from './select.ts';

/** The commonest query of all, so it skips the builder. */
export function findByKey(definition: Definition, key: unknown): MaybePromise<AnyModel | null> {
  const engine = currentEngine();
  checkDefined(definition.key.property, key);
  const encoded = key === null ? undefined : definition.key.codec.encode(key);
  if (encoded === undefined) return null;
  const finder = engine.runner.finders.get(definition) ?? compileFinder(definition, engine);
  const result = engine.runner.send(finder, [encoded], definition);
  return result instanceof Promise
    ? result.then((found) => first(found, definition))
    : first(result, definition);
}

function first({ rows: [row] }: Result, definition: Definition): AnyModel | null {
  return row ? layoutOf(definition).hydrate(row) : null;
}

function compileFinder(definition: Definition, engine: Engine): Compiled {
  const state = narrow(blankState(definition), (scope) =>
    equal(scope.own(definition.key).value, new Bound(null)),
  );
  const scope = new Scope(state, engine);
  const projection = projectionOf(scope, 'models');
  const finder = engine.runner.compile(
    takeApart(selectRows(scope, projection)).shape,
    projection.layout,
  );
  engine.runner.finders.set(definition, finder);
  return finder;
}

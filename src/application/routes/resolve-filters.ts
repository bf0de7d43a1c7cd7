import { filterStage } from '../../http/filter.ts';
import { bodyStage } from '../../http/input/read-body.ts';
import type { Stage } from '../../http/stage.ts';
import { type Reference, type Route, routeLabel } from '../../routing/route.ts';
import { displayPath } from '../../support/errors/problems.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { kebabCase } from '../../support/text/naming.ts';
import { nameOfFile } from '../loading/code-folder.ts';
import type { BuiltInFilter, Wiring } from '../wiring.ts';

/**
 * A route's filters in order, with the reading of the body among them: after the last rate limit,
 * so that a refusal costs no upload, and before the other filters, so that they can see it.
 */
export async function resolveFilters(
  wiring: Wiring,
  route: Route,
  builtIns: ReadonlyMap<string, BuiltInFilter>,
): Promise<(Stage | undefined)[]> {
  const stages: (Stage | undefined)[] = [];
  let bodyAt = 0;
  for (const reference of route.filters) {
    const builtIn = wiring.code.file('filters', reference.name)
      ? undefined
      : builtIns.get(reference.name);
    const stage = builtIn
      ? builtIn.stage(route, reference)
      : await ownFilter(wiring, route, reference, builtIns);
    stages.push(stage);
    if (stage && builtIn?.beforeBody) bodyAt = stages.length;
  }
  return stages.toSpliced(bodyAt, 0, bodyStage);
}

async function ownFilter(
  { code, problems }: Wiring,
  route: Route,
  { name, at }: Reference,
  builtIns: ReadonlyMap<string, BuiltInFilter>,
): Promise<Stage | undefined> {
  const file = code.file('filters', name);
  if (!file) {
    const known = [...code.files('filters').map(nameOfFile), ...builtIns.keys()];
    const hint = didYouMean(name, known) || ` Create app/filters/${kebabCase(name)}.ts.`;
    problems.error(at, `${routeLabel(route)}: there is no filter "${name}".${hint}`);
    return undefined;
  }
  const exports = await code.import(file);
  const stage = filterStage(name, exports?.default);
  if (exports && !stage) {
    const expected = 'a function, or a class or object with before() or after()';
    problems.error(
      at,
      `${routeLabel(route)}: the default export of ${displayPath(file.path)} must be ${expected}.`,
    );
  }
  return stage;
}

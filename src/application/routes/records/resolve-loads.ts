import { loadStage, type RecordFinder } from '../../../http/records/load-stage.ts';
import type { Stage } from '../../../http/stage.ts';
import type { Definition } from '../../../orm/model/definition.ts';
import { Query } from '../../../orm/query/query.ts';
import { blankState } from '../../../orm/query/query-state.ts';
import { type Load, type Route, routeLabel } from '../../../routing/route.ts';
import { messageOf } from '../../../support/errors/neuron-error.ts';
import type { Wiring } from '../../wiring.ts';
import { type Belonging, belongingByParameter, belongingTo } from './belonging.ts';
import { attributeOf, findModel, refuse } from './find-model.ts';

interface Found {
  readonly load: Load;
  readonly definition: Definition;
  readonly parameter: string;
}

/** The stage that finds the records of a route's path, if it has any to find. */
export async function resolveLoads(
  { code, problems }: Wiring,
  route: Route,
): Promise<Stage | undefined> {
  const finders: RecordFinder[] = [];
  let parent: Found | undefined;
  for (const load of route.loads) {
    const { model, parameter } = load;
    try {
      const definition = findModel(await code.classes('models'), model.name);
      if (!definition || parameter === undefined) break;
      const found = { load, definition, parameter };
      finders.push(finderOf(found, belongingsOf(found, parent, route)));
      parent = found;
    } catch (error) {
      problems.error(model.at, `${routeLabel(route)}: ${messageOf(error)}`);
      break;
    }
  }
  return parent && loadStage(finders, parent.definition.name);
}

function finderOf(
  { load, definition, parameter }: Found,
  belongings: readonly Belonging[],
): RecordFinder {
  const { property } = attributeOf(definition, load.column);
  const all = new Query<unknown, unknown>(blankState(definition)).with(load.relations);
  const start: Query<unknown, unknown> = load.withTrashed ? all.withTrashed() : all;
  return {
    name: load.name,
    find: (values) =>
      belongings
        .reduce((rows, keep) => keep(rows, values), start)
        .where(property, values.params[parameter] as never)
        .first(),
  };
}

/** To the record that is loaded before it, and to whatever the path names between the two. */
function belongingsOf(child: Found, parent: Found | undefined, { pattern }: Route): Belonging[] {
  const { load, definition, parameter } = child;
  if (load.parent === false) return [];
  if (load.parent !== undefined && !parent) {
    refuse(`the ${definition.name} has a "parent", but no record is loaded before it.`);
  }
  const { parameters } = pattern;
  const start = parent ? parameters.indexOf(parent.parameter) + 1 : 0;
  return [
    ...(parent ? [belongingTo(parent.definition, definition, load.parent)] : []),
    ...parameters
      .slice(start, parameters.indexOf(parameter))
      .flatMap((each) => belongingByParameter(each, pattern, definition) ?? []),
  ];
}

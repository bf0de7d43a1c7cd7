import { ModelNotFound } from 'neuron-mvc';
import type { ModelClass, PluginHost } from 'neuron-mvc/plugin';
import type { Access } from './access.ts';
import { demandOf, type Route } from './demand.ts';
import type { PolicySet } from './policy-set.ts';

/** Throws unless the user may go on with the records of one request. */
export type RouteCheck = (
  access: Access,
  provided: Readonly<Record<string, unknown>>,
) => Promise<void>;

/** The check behind a route's `can`. Gives nothing, and records why, if it cannot be made. */
export function routeCheck(
  route: Route,
  policies: PolicySet,
  host: Pick<PluginHost, 'model' | 'problems'>,
): RouteCheck | undefined {
  const report = (message: string): undefined => {
    host.problems.error(route.locate('can'), `${route.label}: ${message}`);
  };
  const { model: name, ability } = demandOf(route);
  if (route.keys.public) return report('it has both "can" and "public". Set one to false.');
  if (!ability)
    return report('"can: true" knows only the seven actions of a resource. Name the ability.');
  if (!name) return report(`"can" needs a model. Add "load", or write can: Model.${ability}.`);
  const model = host.model(name);
  if (!model) return report(`"can" needs the model "${name}", which app/models does not export.`);
  const lack = policies.lack(model, ability);
  if (lack) return policies.isIncomplete ? undefined : report(lack);

  const records = route.loads
    .filter(({ parameter }) => parameter !== undefined)
    .map((load) => ({ name: load.name, model: host.model(load.model) as ModelClass }));
  const subject = records.findLast((record) => record.model === model);
  // Only a list can do without a record, because its action filters the rows.
  const isList = ability === 'view' && (records.length > 0 || !/[{:]id\}?$/.test(route.path));
  if (!subject && !isList && policies.takesRows(model, ability)) {
    return report(
      `the rule ${name}.${ability} takes rows, so it needs a record. Add load: ${name}.`,
    );
  }
  const others = records.filter((record) => record !== subject && policies.of(record.model));

  return async (access, provided) => {
    try {
      for (const other of others) await access.authorize('view', provided[other.name] as object);
      await access.authorize(ability, subject ? (provided[subject.name] as object) : model);
    } catch (error) {
      // The very answer of `load`, so that nobody learns which part of a path exists.
      if (error instanceof ModelNotFound)
        throw new ModelNotFound(records.at(-1)?.model.name ?? name);
      throw error;
    }
  };
}

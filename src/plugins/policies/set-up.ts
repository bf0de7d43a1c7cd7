import { type Application, Forbidden, ModelNotFound, type Request } from 'neuron-mvc';
import type { PluginHost } from 'neuron-mvc/plugin';
import { type Access, UserAccess } from './access.ts';
import { demandOf, type Route } from './demand.ts';
import type { User } from './policy.ts';
import { PolicySet } from './policy-set.ts';
import { routeCheck } from './route-check.ts';

export interface Policies {
  /** What a user may do, for code that has no request, such as a job. Nobody is a guest. */
  for(user: User | null | undefined): Access;
  /**
   * Repeats the `can` of a request's route against the rows as they are now, for a response that
   * stays open. Pass the user as they are now.
   */
  stillAllows(request: Request, user: User | null | undefined): Promise<boolean>;
}

type Host = PluginHost<{ readonly strict: boolean }, Route['keys']>;

const MEMBERS = ['allowed', 'can', 'authorize', 'withAbilities'] satisfies (keyof Access)[];

export async function setUp(app: Application, host: Host): Promise<void> {
  const policies = new PolicySet(await host.modules('policies'), host.problems);
  const accessOf = (request: Request): Access => {
    host.markPersonal(request, 'a policy');
    return new UserAccess(policies, request.provided.user);
  };
  const filtering = new WeakSet<Request>();
  for (const name of MEMBERS) {
    host.extendRequest(name, (request) => {
      const access = accessOf(request);
      if (name === 'allowed') filtering.add(request);
      return access[name].bind(access);
    });
  }
  if (app.environment !== 'production') warnOfUnfilteredLists(host, policies, filtering);
  host.extendApp('policies', {
    for: (user) => new UserAccess(policies, user),
    stillAllows: guardRoutes(host, policies),
  } satisfies Policies);

  host.limitReferences((model, route) => {
    const lack = policies.lack(model, 'view');
    if (!lack) return (request) => accessOf(request).allowed(model);
    if (host.settings.strict && !policies.isIncomplete) {
      host.problems.error(
        route.locate(),
        `${route.label}: its input refers to a model, but ${lack}`,
      );
    }
    return undefined;
  });
  if (host.settings.strict) host.check((routes) => reportUnchecked(routes, host));
}

function guardRoutes(host: Host, policies: PolicySet): Policies['stillAllows'] {
  const passed = new WeakMap<Request, (access: Access) => Promise<void>>();
  host.stage('afterFilters', (route) => {
    const check = route.keys.can ? routeCheck(route, policies, host) : undefined;
    if (!check) return undefined;
    return async (request, next) => {
      const { provided } = request;
      const records = route.loads.flatMap(({ name, parameter }) =>
        parameter ? [provided[name]] : [],
      );
      await check(new UserAccess(policies, provided.user, records), provided);
      passed.set(request, (access) => check(access, provided));
      return next();
    };
  });
  // The page cache heeds only what happens behind it.
  host.stage('afterGuard', (route) => {
    if (!route.keys.can) return undefined;
    return (request, next) => {
      host.markPersonal(request, 'a policy');
      return next();
    };
  });

  return async (request, user) => {
    try {
      await passed.get(request)?.(new UserAccess(policies, user));
      return true;
    } catch (error) {
      if (error instanceof ModelNotFound || error instanceof Forbidden) return false;
      throw error;
    }
  };
}

/** `can` lets a list pass and trusts its action to filter it, which is easy to forget. */
function warnOfUnfilteredLists(host: Host, policies: PolicySet, filtering: WeakSet<Request>): void {
  host.stage('afterGuard', (route) => {
    const { model: name = '', ability } = demandOf(route);
    const model = route.keys.can && ability === 'view' ? host.model(name) : undefined;
    const hasRecord = route.loads.some(
      (load) => load.parameter && host.model(load.model) === model,
    );
    if (!model || hasRecord || !policies.takesRows(model, 'view')) return undefined;
    return async (request, next) => {
      const response = await next();
      if (response.status === 200 && !filtering.has(request)) {
        request.log.warn(
          `The action of ${route.label} never called request.allowed(${name}), so no policy has filtered its rows.`,
        );
      }
      return response;
    };
  });
}

function reportUnchecked(routes: readonly Route[], { problems }: Host): void {
  for (const { keys, isBuiltIn, label, locate } of routes) {
    if (keys.can || keys.public || isBuiltIn) continue;
    const message = 'policies.strict is on, so it needs "can", or else "public: true".';
    problems.error(locate(), `${label}: ${message}`);
  }
}

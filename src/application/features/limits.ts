import type { LimitSettings } from '../../config/sections/limit.ts';
import {
  BUILT_IN_KEYS,
  byFunction,
  type Identify,
  type LimitKey,
} from '../../http/limits/limit-key.ts';
import { LimitStages } from '../../http/limits/rate-limit-stage.ts';
import type { Stage } from '../../http/stage.ts';
import { Limiter } from '../../rate-limit/limiter.ts';
import { type Route, routeLabel } from '../../routing/route.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { kebabCase } from '../../support/text/naming.ts';
import { nameOfFile } from '../loading/code-folder.ts';
import type { BuiltInFilter, Feature, Wiring } from '../wiring.ts';

interface Limit {
  readonly name: string;
  readonly settings: LimitSettings;
  /** Gives a route its stage the first time only, so that no request is counted twice. */
  stageFor(route: Route): Stage | undefined;
  /** Stands ahead of the filters that the limit waits for, and counts what they turn away. */
  backstopFor(route: Route): Stage | undefined;
}

/** Makes a filter of each `*_limit` section, and puts the global ones on every route. */
export async function wireLimits(wiring: Wiring): Promise<Feature> {
  const filters = new Map<string, BuiltInFilter>();
  const globals: Limit[] = [];
  for (const [name, settings] of wiring.settings.limits()) {
    if (!settings.enabled) {
      filters.set(name, disabledFilter(name, wiring));
      continue;
    }
    const limit = await openLimit(name, settings, wiring);
    filters.set(name, { beforeBody: true, stage: (route) => limit.stageFor(route) });
    if (settings.global) globals.push(limit);
  }
  return {
    filters,
    beforeFilters: (route) =>
      globals.map((limit) =>
        waitsForFilters(limit, route) ? limit.backstopFor(route) : limit.stageFor(route),
      ),
    beforeAction: (route) => globals.map((limit) => limit.stageFor(route)),
  };
}

/** A user is known only once a filter has provided one, and a key function may need that too. */
function waitsForFilters({ name, settings: { key } }: Limit, { filters }: Route): boolean {
  if (key === 'user') return filters.length > 0;
  return !BUILT_IN_KEYS.has(key) && filters.some((filter) => filter.name === name);
}

async function openLimit(name: string, settings: LimitSettings, wiring: Wiring): Promise<Limit> {
  const { basePath, redis, offline, problems, app } = wiring;
  if (settings.storage === 'memory' && wiring.settings.get('server', 'workers') !== 1) {
    const consequence = `so each worker admits ${settings.requests} requests. Use file or redis.`;
    problems.warn(
      wiring.settings.locate(name, 'storage'),
      `${name}.storage is memory, ${consequence}`,
    );
  }
  const identify = BUILT_IN_KEYS.get(settings.key) ?? (await loadKey(name, settings.key, wiring));
  const storage = offline ? 'memory' : settings.storage;
  const limiter = await Limiter.open(
    name,
    { ...settings, storage },
    { basePath, redis, log: app.log },
  );
  app.onShutdown(() => limiter.close());

  const stages = identify && new LimitStages(limiter, identify);
  const placed = new Set<Route>();
  const stageFor = (route: Route): Stage | undefined => {
    if (placed.has(route)) return undefined;
    placed.add(route);
    return stages?.count(route);
  };
  return { name, settings, stageFor, backstopFor: (route) => stages?.backstop(route) };
}

async function loadKey(
  limit: string,
  key: string,
  { code, problems, settings }: Wiring,
): Promise<Identify | undefined> {
  const file = code.file('limit-keys', key);
  if (!file) {
    const known = [...BUILT_IN_KEYS.keys(), ...code.files('limit-keys').map(nameOfFile)];
    const hint =
      didYouMean(key, known) ||
      ` Use one of ${known.join(', ')}, or create app/limit-keys/${kebabCase(key)}.ts.`;
    problems.error(settings.locate(limit, 'key'), `${limit}.key: there is no key "${key}".${hint}`);
    return undefined;
  }
  const exports = await code.import(file);
  if (typeof exports?.default === 'function') return byFunction(key, exports.default as LimitKey);
  if (exports)
    problems.error({ file: file.path }, `${limit}.key: the default export must be a function.`);
  return undefined;
}

function disabledFilter(name: string, { problems }: Wiring): BuiltInFilter {
  let warned = false;
  return {
    stage(route, { at }) {
      const message = `the limit "${name}" is off, so it passes everything. Set ${name}.enabled to true.`;
      if (!warned) problems.warn(at, `${routeLabel(route)}: ${message}`);
      warned = true;
      return undefined;
    },
  };
}

import { filterStage } from '../../http/filter.ts';
import { render } from '../../http/render.ts';
import { exchangeBehind, HttpRequest, type Request } from '../../http/request.ts';
import type { Stage as CoreStage } from '../../http/stage.ts';
import { isModelClass } from '../../orm/is-model.ts';
import type { Route } from '../../routing/route.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { applicationFrame } from '../../support/errors/stack.ts';
import { andThen } from '../../support/maybe-promise.ts';
import { baseUrlOf } from '../base-url.ts';
import { addStartCheck } from '../lifecycle/start-checks.ts';
import { blame } from '../loading/blame.ts';
import { nameOfFile } from '../loading/code-folder.ts';
import { servicesOf } from '../services.ts';
import type { Extensible } from '../wiring.ts';
import { createCipher } from './cipher.ts';
import { Claims } from './claims.ts';
import type { PluginHost, PluginModule, Stage } from './host.ts';
import type { Plugin } from './plugin.ts';
import { toPluginRoute } from './plugin-route.ts';

const CORE_FOLDERS =
  /^(?:commands|controllers|dtos|events|filters|initializers|limit-keys|listeners|migrations|models|seeds)$/;
const FOLDER = /^[\w-]+$/;
const PLACES = ['beforeFilters', 'afterFilters', 'afterGuard'];

type Host = PluginHost<Record<string, unknown>, Record<string, unknown>>;
type Named = ReadonlyMap<string, unknown>;

/** Runs the `setup` of each plugin. One that fails takes with it those that require it. */
export async function setUpPlugins(wiring: Extensible, readinessChecks: Named): Promise<void> {
  const { app, plugins, settings, problems } = wiring;
  const claims = new Claims(problems, settings.locate('system', 'plugins'));
  const failed = new Set<string>();
  const reported = new Set<unknown>();
  for (const plugin of plugins.all) {
    const before = addedThroughApp(wiring, readinessChecks);
    try {
      const earlier = [...(plugin.requires ?? []), ...(plugin.after ?? [])];
      if (earlier.some((name) => failed.has(name))) failed.add(plugin.name);
      else await plugin.setup?.(app, await hostFor(plugin, wiring, claims));
      // Fastify's plugins load now, so that a failing one is blamed on whoever added it.
      await servicesOf(app).server?.fastify.after();
    } catch (error) {
      failed.add(plugin.name);
      // Fastify repeats its first error to everyone who waits for it later.
      if (!reported.has(error)) reportFailure(plugin, wiring, error);
      reported.add(error);
    }
    for (const [what, value] of addedThroughApp(wiring, readinessChecks)) {
      if (before.get(what) !== value)
        claims.take(plugin.name, what, before.has(what) && 'the core');
    }
  }
}

/** On `app` a second use of a name replaces the first, which only the application may do. */
function addedThroughApp({ runtime }: Extensible, readinessChecks: Named): Named {
  // The check of Redis is added at the end of boot.
  const checks = [['redis', undefined], ...readinessChecks];
  return new Map([
    ...checks.map(([name, check]) => [`the readiness check "${name}"`, check] as const),
    ...[...runtime.views.shared].map(
      ([name, value]) => [`the view value "${name}"`, value] as const,
    ),
  ]);
}

function reportFailure({ name }: Plugin, { settings, problems }: Extensible, error: unknown): void {
  const at = applicationFrame(error) ?? settings.locate('system', 'plugins');
  blame(problems, `the plugin "${name}" failed`, error, at);
}

async function hostFor(plugin: Plugin, wiring: Extensible, claims: Claims): Promise<Host> {
  const { app, settings, configDir, code, redis, problems } = wiring;
  const { name: owner } = plugin;
  const models = await code.classes('models');
  return {
    settings: plugin.settings ? settings.section(owner) : {},
    configDir,
    // With a mistake on record, boot has opened no database either.
    offline: wiring.offline || problems.errors.length > 0,
    problems,
    locate: (key) => settings.locate(owner, key),
    isOn: (other) => wiring.plugins.all.some(({ name }) => name === other),
    model(name) {
      const [found, rival] = models
        .find(name)
        .map(({ Class }): unknown => Class)
        .filter(isModelClass);
      return rival ? undefined : found;
    },
    models: models
      .all()
      .map(({ Class }): unknown => Class)
      .filter(isModelClass),
    redis: (target) => redis.open(target, `The plugin ${owner}`),
    baseUrl: () => baseUrlOf(settings, servicesOf(app).server),
    addressOf: (request) => wiring.runtime.routes.subPath.complete(request.url),
    cipher: (purpose) => createCipher(wiring, `${owner} ${purpose}`),
    beforeRunning: (check) => addStartCheck(app, check),
    async modules(folder) {
      if (!FOLDER.test(folder)) refuse(`modules() takes the name of one folder, not "${folder}".`);
      claims.take(owner, `the folder app/${folder}/`, CORE_FOLDERS.test(folder) && 'the core');
      const modules: PluginModule[] = [];
      for (const file of code.files(folder)) {
        const exports = await code.import(file);
        if (exports) modules.push({ name: nameOfFile(file), file: file.path, exports });
      }
      return modules;
    },
    queueListeners(queue) {
      if (claims.take(owner, 'the queued listeners')) app.events.queued.useQueue(queue, app.synth);
    },
    localize(localizer) {
      if (!claims.take(owner, 'the choice of the locale')) return;
      wiring.runtime.localizer = localizer;
      wiring.runtime.routes.subPath.locales = localizer.prefixes;
    },
    keepUploads(keeper) {
      if (claims.take(owner, 'the uploads of failed forms'))
        wiring.extensions.uploadKeeper = keeper;
    },
    whileRunning(work) {
      // Left unhandled, a failure ends the application as any uncaught error does.
      void app.started.then((hasStarted) => {
        if (!hasStarted || app.stopping.aborted) return undefined;
        const running = work();
        // Added this late, it runs before the initializers close what the work may be using.
        app.onShutdown(() => running.catch(() => {}));
        return running;
      });
    },
    ...memberFunctions(plugin, wiring, claims),
    ...routeFunctions(plugin, wiring, claims),
  };
}

function memberFunctions(
  { name: owner }: Plugin,
  { app, runtime }: Extensible,
  claims: Claims,
): Pick<
  Host,
  | 'extendApp'
  | 'extendRequest'
  | 'viewValue'
  | 'markPersonal'
  | 'markTransient'
  | 'markBackground'
  | 'skipPageCache'
> {
  return {
    extendApp(name, value) {
      if (!claims.take(owner, `app.${name}`, name in app && 'the application')) return;
      Object.defineProperty(app, name, { value, enumerable: true });
    },
    extendRequest(name, read) {
      if (typeof read !== 'function') refuse(`extendRequest("${name}") takes a function.`);
      if (!claims.take(owner, `request.${name}`, name in HttpRequest.prototype && 'the core'))
        return;
      Object.defineProperty(runtime.Request.prototype, name, {
        get(this: Request) {
          return read(this);
        },
      });
    },
    viewValue(name, read, options) {
      if (typeof read !== 'function') refuse(`viewValue("${name}") takes a function.`);
      const isTaken = runtime.views.shared.has(name) || name === 'urlHelper' || name === 'content';
      if (!claims.take(owner, `the view value "${name}"`, isTaken && 'the core')) return;
      runtime.views.shareLazily(name, ({ request }) => read(request), options);
    },
    markPersonal: (request, what) => exchangeBehind(request).reads.notePersonal(what),
    markTransient: (request, what) => exchangeBehind(request).reads.noteKeyed(what),
    markBackground(request) {
      exchangeBehind(request).state.isBackground = true;
    },
    skipPageCache(request) {
      exchangeBehind(request).state.skipsPageCache = true;
    },
  };
}

function routeFunctions(
  plugin: Plugin,
  wiring: Extensible,
  claims: Claims,
): Pick<
  Host,
  'filter' | 'stage' | 'limitReferences' | 'check' | 'describeOperation' | 'describeApi'
> {
  const { runtime, settings, extensions } = wiring;
  const shown = (route: Route) =>
    toPluginRoute(route, plugin.routeKeys, extensions.builtInRoutes.has(route));
  const fail = (error: unknown): undefined => void reportFailure(plugin, wiring, error);
  return {
    filter(name, filter) {
      const stage = filterStage(name, filter) ?? refuse(`"${name}" is no filter.`);
      const isTaken = name === 'csrf' || settings.limits().has(name);
      if (!claims.take(plugin.name, `the filter "${name}"`, isTaken && 'the core')) return;
      extensions.filters.set(name, { stage: () => stage });
    },
    stage(place, stageOf) {
      if (!PLACES.includes(place)) refuse(`a stage stands at one of ${PLACES.join(', ')}.`);
      const stageFor = (route: Route): CoreStage | undefined => {
        try {
          const stage = stageOf(shown(route));
          if (!stage) return undefined;
          if (typeof stage !== 'function') refuse('stageFor must give a function, or nothing.');
          return toCoreStage(stage);
        } catch (error) {
          return fail(error);
        }
      };
      extensions.stages.push({ place, stageFor });
    },
    limitReferences(limitFor) {
      extensions.referenceLimits.push((model, route) => limitFor(model, shown(route)));
    },
    check(check) {
      const run = async () => check(runtime.routes.routes.map(shown));
      extensions.checks.push(() => run().catch(fail));
    },
    describeOperation(change) {
      extensions.describeOperation.push((operation, route) => change(operation, shown(route)));
    },
    describeApi: (change) => void extensions.describeApi.push(change),
  };
}

function toCoreStage(stage: Stage): CoreStage {
  return (next) => (exchange) =>
    andThen(
      stage(exchange.request, () => next(exchange)),
      (response) => render(exchange, response ?? refuse('A stage must give a response.')),
    );
}

function refuse(message: string): never {
  throw new NeuronError('E_INVALID_ARGUMENT', message);
}

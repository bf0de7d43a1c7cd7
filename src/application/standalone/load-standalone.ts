import { routeLabel } from '../../routing/route.ts';
import type { Application } from '../application.ts';
import type { Assembly } from '../assemble.ts';
import type { ExistingKysely } from '../features/database.ts';
import { extend, loadCode } from '../groundwork.ts';
import { prepareDtos } from '../loading/prepare-dtos.ts';
import { SchemaFinder } from '../loading/schema-finder.ts';
import { BootedMembers, mixIn } from '../members.ts';
import { Extensions } from '../plugins/extensions.ts';
import { serverOf } from '../services.ts';
import type { Extensible, Groundwork } from '../wiring.ts';

/** Boot for an application without a web server. Its routes only make links; none is compiled. */
export async function loadStandalone(
  groundwork: Groundwork,
  assembly: Assembly,
  { database, setup = () => {} }: { database?: ExistingKysely; setup?: () => unknown } = {},
): Promise<void> {
  const wiring: Extensible = {
    ...groundwork,
    app: withMembers(groundwork),
    runtime: await loadCode(groundwork, assembly, database),
    schemas: new SchemaFinder(groundwork),
    extensions: new Extensions(),
  };
  await extend(wiring, setup);
  // A DTO of a request may arrive here in a job or an event.
  const guards = await Promise.all(
    assembly.routes.routes.map(
      (route) => route.request && wiring.schemas.guard(route.request, routeLabel(route)),
    ),
  );
  await prepareDtos(
    wiring,
    guards.filter((guard) => guard !== undefined),
  );
  for (const check of wiring.extensions.checks) await check();
}

/** The plugins and initializers of a web application then work for its workers too. */
function withMembers({ app, settings, synth }: Groundwork): Application {
  mixIn(app, BootedMembers.prototype);
  mixIn(app, {
    environment: settings.get('system', 'environment'),
    synth,
    get fastify() {
      return serverOf(app).fastify;
    },
  });
  return app as Application;
}

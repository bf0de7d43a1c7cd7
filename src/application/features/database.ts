import { addressOf } from '../../orm/connection/address.ts';
import type { Database } from '../../orm/connection/database.ts';
import { isModelClass } from '../../orm/is-model.ts';
import { definitionOf } from '../../orm/model/definition.ts';
import { type OpenOptions, openDatabase } from '../../orm/open-database.ts';
import { describeTables } from '../../orm/schema/describe-tables.ts';
import { servicesOf } from '../services.ts';
import type { Groundwork } from '../wiring.ts';

/** Any `Kysely`, whatever its tables. */
export interface ExistingKysely {
  readonly isTransaction: boolean;
  destroy(): Promise<void>;
}

/**
 * Opens the database, if the application has a model, a plugin with tables or a Kysely instance.
 * Without a web server, which may be a single script, it is enough that the settings name one.
 */
export async function wireDatabase(
  { app, settings, basePath, code, plugins, problems, offline }: Groundwork,
  existing: ExistingKysely | undefined,
): Promise<Database | undefined> {
  const section = settings.section('database');
  const models = (await code.classes('models'))
    .all()
    .flatMap(({ Class }) => (isModelClass(Class) ? [Class] : []));
  const services = servicesOf(app);
  const isNamed = (section.url ?? section.adapter) !== undefined;
  const isNeeded =
    models.length > 0 ||
    plugins.migrations.size > 0 ||
    existing !== undefined ||
    (isNamed && !services.server);
  // A model that failed to load would show again here, as the missing end of a relation.
  if (problems.errors.length === 0) problems.attempt(() => describeTables(models));
  if (!existing && (isNeeded || isNamed)) problems.attempt(() => addressOf(section, basePath));
  if (!isNeeded || offline || problems.errors.length > 0) return undefined;

  const kysely = existing as OpenOptions<unknown>['kysely'];
  const database = await openDatabase(section, {
    basePath,
    log: app.log,
    events: app.events,
    models: models.map(definitionOf),
    kysely,
  }).catch((error) => problems.absorb(error));
  if (!database) return undefined;
  services.database = database;
  services.readinessChecks.set('database', () => database.ping());
  app.onShutdown(() => database.close());
  return database;
}

import { addressOf } from '../../orm/connection/address.ts';
import { isModelClass } from '../../orm/is-model.ts';
import { type OpenOptions, openDatabase } from '../../orm/open-database.ts';
import { describeTables } from '../../orm/schema/describe-tables.ts';
import type { Application } from '../application.ts';
import { servicesOf } from '../services.ts';
import type { Wiring } from '../wiring.ts';

/** Any `Kysely`, whatever its tables. */
export interface ExistingKysely {
  readonly isTransaction: boolean;
  destroy(): Promise<void>;
}

/** Opens the database, if the application has a model or was given a Kysely instance. */
export async function wireDatabase(
  app: Application,
  wiring: Wiring,
  existing: ExistingKysely | undefined,
): Promise<void> {
  const { runtime, settings, basePath, code, problems, offline } = wiring;
  const section = settings.section('database');
  const models = (await code.classes('models'))
    .all()
    .flatMap(({ Class }) => (isModelClass(Class) ? [Class] : []));
  const hasModels = models.length > 0;
  // A model that failed to load would show again here, as the missing end of a relation.
  if (problems.errors.length === 0) problems.attempt(() => describeTables(models));
  if (!existing) problems.attempt(() => addressOf(section, basePath));
  if (!(hasModels || existing) || offline || problems.errors.length > 0) return;

  const kysely = existing as OpenOptions<unknown>['kysely'];
  const database = await openDatabase(section, {
    basePath,
    log: app.log,
    events: app.events,
    kysely,
  }).catch((error) => problems.absorb(error));
  if (!database) return;
  servicesOf(app).database = database;
  runtime.inDatabaseScope = (work) => database.scope(work);
  app.addReadinessCheck('database', () => database.ping());
  app.onShutdown(() => database.close());
}

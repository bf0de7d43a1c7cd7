import { codeOf } from '../../support/errors/neuron-error.ts';
import { applicationFrame } from '../../support/errors/stack.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import type { Application } from '../application.ts';
import { servicesOf } from '../services.ts';
import type { Extensible } from '../wiring.ts';
import { blame } from './blame.ts';

/**
 * The default export of a file in `app/initializers/`. They run in the order of their file names,
 * before the routes are sealed.
 *
 * ```ts
 * export default class SiteName implements Initializer {
 *   run(app: Application) {
 *     app.views.share('siteName', app.settings.get('site', 'name'));
 *   }
 * }
 * ```
 */
export interface Initializer {
  run(app: Application): MaybePromise<unknown>;
}

/** False if one failed. Those behind it do not run, because they may depend on it. */
export async function runInitializers({
  app,
  code,
  problems,
  offline,
}: Extensible): Promise<boolean> {
  let lacksDatabase = false;
  for (const file of code.files('initializers')) {
    const exports = await code.import(file);
    if (!exports) return false;
    const Class = exports.default as (new () => Initializer) | undefined;
    if (typeof Class?.prototype?.run !== 'function') {
      problems.error(
        { file: file.path },
        'an initializer must export as its default a class with run(app).',
      );
      return false;
    }
    if (lacksDatabase) continue;
    try {
      await new Class().run(app);
      // Plugins load now, so that a failing one is blamed on the initializer that added it.
      await servicesOf(app).server?.fastify.after();
    } catch (error) {
      const name = Class.name === 'default' ? file.stem : `${Class.name} (${file.stem})`;
      const at = applicationFrame(error) ?? { file: file.path };
      if (offline && codeOf(error) === 'E_NO_DATABASE') {
        lacksDatabase = true;
        const rest = 'The rest of it, and the initializers after it, did not run.';
        problems.warn(at, `the initializer ${name} needs the database. ${rest}`);
        continue;
      }
      blame(problems, `the initializer ${name} failed`, error, at);
      return false;
    }
  }
  return !lacksDatabase;
}

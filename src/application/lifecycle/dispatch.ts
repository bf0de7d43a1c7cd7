import cluster from 'node:cluster';
import { createLogger } from '../../support/logging/create-logger.ts';
import { Application } from '../application.ts';
import { urlOf } from '../base-url.ts';
import type { BaseApplication } from './base-application.ts';
import { superviseWorkers, workerCount } from './workers.ts';

/**
 * Serves a booted application, and resolves once it listens. From then on it answers for the
 * process: a signal or an uncaught error shuts the application down in order. One without a
 * web server is run to its end.
 */
export async function dispatch(app: BaseApplication): Promise<void> {
  if (!(app instanceof Application)) return void (await app.run());
  const count = workerCount(app.settings.get('server', 'workers'));
  const url = count > 1 && cluster.isPrimary ? await supervise(app, count) : await serve(app);
  if (url && cluster.isPrimary) console.log(`Listening on ${url}`);
}

async function serve(app: Application): Promise<string | undefined> {
  const running = app.run();
  if (await Promise.race([app.started, running.then(() => false)])) return app.url;
  await running;
  return undefined;
}

/** Each worker boots for itself. The primary's boot has only checked, so it lets go of all it opened. */
async function supervise(app: Application, count: number): Promise<string | undefined> {
  const { settings, basePath, environment } = app;
  await app.close();
  const { log, close } = createLogger(settings.section('logging'), {
    basePath,
    development: environment === 'development',
  });
  const { host, port, shutdown_timeout: shutdownTimeout } = settings.section('server');
  const { listening, stopped } = superviseWorkers({ count, port, shutdownTimeout, log });
  void stopped.then(close);
  const address = await listening;
  return address && urlOf({ address: address.address ?? host, port: address.port });
}

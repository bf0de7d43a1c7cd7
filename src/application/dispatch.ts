import cluster from 'node:cluster';
import type { Application } from './application.ts';

/**
 * Serves a booted application, and resolves once it listens. From then on it answers for the
 * process: a signal or an uncaught error shuts the application down in order.
 */
export async function dispatch(app: Application): Promise<void> {
  const running = app.run();
  if (await Promise.race([app.started, running.then(() => false)])) {
    if (cluster.isPrimary) console.log(`Listening on ${app.url}`);
  } else {
    await running;
  }
}

import type { BaseApplication } from './base-application.ts';

const silent = new WeakSet<BaseApplication>();

/**
 * For a command that works until it is stopped. It is `app.run()` with no port opened, so signals
 * end it in order, and plugins start their `whileRunning` work.
 */
export function runWithoutListening(app: BaseApplication): Promise<boolean> {
  silent.add(app);
  return app.run([]);
}

export function mayListen(app: BaseApplication): boolean {
  return !silent.has(app);
}

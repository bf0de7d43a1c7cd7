import { once } from 'node:events';
import { basename } from 'node:path';
import { displayPath } from '../../../support/errors/problems.ts';
import { Restarter } from '../../dev/restarter.ts';
import { TypeReporter } from '../../dev/type-reporter.ts';
import { watchProject } from '../../dev/watch-project.ts';
import { findProject } from '../../project.ts';
import { note, paint } from '../../terminal.ts';

const READ_BY_THE_LOADER = ['package.json', 'tsconfig.json'];

interface Options {
  readonly config: string | undefined;
  readonly port: number | undefined;
}

export async function dev({ config, port }: Options): Promise<void> {
  const project = findProject(config);
  const env = {
    ...process.env,
    NODE_ENV: 'development',
    SYSTEM_ENVIRONMENT: 'development',
    SERVER_WORKERS: '1',
    ...(port === undefined ? {} : { SERVER_PORT: String(port) }),
  };
  const types = new TypeReporter(project, env);
  const server = new Restarter(project, env, () => types.check());
  const stopWatching = await watchProject(project, (file, kind) => {
    // A running server reads templates anew by itself.
    if (kind === 'template' && server.isRunning) return types.check();
    types.cancel();
    if (READ_BY_THE_LOADER.includes(basename(file))) server.dropSpare();
    server.restart(() => note(paint('dim', `${displayPath(file)} changed.`)));
  });
  server.restart();
  await Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)));
  await stopWatching();
  await server.close();
  types.cancel();
}

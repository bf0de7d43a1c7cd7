import { type ChildProcess, execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { findProgram, freePort } from './machine.ts';

type Server = 'postgres' | 'mysql';

const DEBIAN = '/usr/lib/postgresql';
const debianPostgres = existsSync(DEBIAN)
  ? join(DEBIAN, readdirSync(DEBIAN).at(-1)!, 'bin/postgres')
  : undefined;
const PROGRAMS = {
  postgres: findProgram('postgres') ?? debianPostgres,
  mysql: findProgram('mariadbd'),
};

export const canStart = (dialect: Server) => PROGRAMS[dialect] !== undefined;

/** A PostgreSQL or MariaDB of the test's own, on a free port of loopback. Call `remove` afterwards. */
export async function startDatabaseServer(dialect: Server, flags: string[] = []) {
  const folder = mkdtempSync(join(tmpdir(), 'neuron-server-'));
  const port = await freePort();
  const { owner, install, args, ready, url } = RECIPES[dialect](join(folder, 'data'), port);
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const options = { ...owner, cwd: folder };
  await promisify(execFile)(install[0]!, install.slice(1), options);

  let child: ChildProcess | undefined;
  async function start() {
    const started = spawn(PROGRAMS[dialect]!, [...args, ...flags], options);
    child = started;
    let output = '';
    await new Promise<void>((resolve, reject) => {
      started.once('exit', () => reject(new Error(`${dialect} did not start:\n${output}`)));
      started.stderr.on('data', (chunk) => {
        output += chunk;
        if (output.includes(ready)) resolve();
      });
    });
  }
  /** As a service manager stops it, without waiting for its clients. */
  async function stop() {
    if (child?.kill(dialect === 'postgres' ? 'SIGINT' : 'SIGTERM')) await once(child, 'exit');
  }
  await start();
  const remove = () => stop().then(() => rmSync(folder, { recursive: true, force: true }));
  return { url, data: join(folder, 'data'), start, stop, remove };
}

const idOfPostgres = (flag: string) => Number(execFileSync('id', [flag, 'postgres']));

const RECIPES = {
  postgres: (data: string, port: number) => ({
    // It refuses to run as root.
    owner: userInfo().uid === 0 ? { uid: idOfPostgres('-u'), gid: idOfPostgres('-g') } : undefined,
    install: [
      join(PROGRAMS.postgres!, '../initdb'),
      '-D',
      data,
      '-U',
      'test',
      '-A',
      'trust',
      '--no-sync',
    ],
    args: ['-D', data, '-p', String(port), '-k', data, '-h', '127.0.0.1', '-F'],
    ready: 'ready to accept connections',
    url: `postgres://test@127.0.0.1:${port}/postgres`,
  }),
  mysql(data: string, port: number) {
    const common = [
      '--no-defaults',
      `--user=${userInfo().username}`,
      `--datadir=${data}`,
      '--innodb-log-file-size=4M',
    ];
    return {
      owner: undefined,
      install: ['mariadb-install-db', ...common, '--auth-root-authentication-method=normal'],
      args: [...common, `--socket=${data}/socket`, '--bind-address=127.0.0.1', `--port=${port}`],
      ready: 'ready for connections',
      url: `mysql://root@127.0.0.1:${port}/test`,
    };
  },
};

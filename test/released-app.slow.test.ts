import { createHash } from 'node:crypto';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { projectRoot } from './helpers/machine.ts';
import { startNode } from './helpers/start-node.ts';

const FIXTURE = join(projectRoot, 'test/fixtures/released-app');
const TSC = join(projectRoot, 'node_modules/typescript/bin/tsc');
const manifest = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
const recorded = (name: string) => readFileSync(join(FIXTURE, 'recorded', name), 'utf8');

let root: string;
let folder: string;

const node = (...args: string[]) => startNode(folder, args).ended;
const neuron = (...args: string[]) =>
  node(join('node_modules/neuron-mvc', manifest.bin.neuron), ...args);

let compiled: ReturnType<typeof node> | undefined;
/** Builds the application for the first test that asks. */
function compile() {
  compiled ??= node(TSC);
  return compiled;
}

function withDatabase<T>(work: (database: Sqlite.Database) => T): T {
  const database = new Sqlite(join(folder, 'storage/app.db'));
  try {
    return work(database);
  } finally {
    database.close();
  }
}

function schemaAndRows(database: Sqlite.Database) {
  const all = (sql: string) => database.prepare(sql).safeIntegers().all() as any[];
  return all('select type, name, sql from sqlite_master order by name').map((entry) =>
    entry.type === 'table' ? { ...entry, rows: all(`select * from "${entry.name}"`) } : entry,
  );
}

test('the released application has not been edited', () => {
  const digest = createHash('sha256');
  for (const name of readdirSync(FIXTURE, { recursive: true, encoding: 'utf8' }).sort()) {
    const path = join(FIXTURE, name);
    if (statSync(path).isFile()) digest.update(`${name}\0`).update(readFileSync(path));
  }
  expect(digest.digest('hex'), 'Restore the folder: its README says why').toBe(
    '0eb274500ae3774bfa2acab287c932e7c81d2ab51ecd6199a01adc50097b8734',
  );
});

describe('the released application, with the built package installed', () => {
  beforeAll(() => {
    root = realpathSync(mkdtempSync(join(tmpdir(), 'neuron-released-')));
    folder = join(root, 'shop');
    cpSync(FIXTURE, folder, { recursive: true });
    // Only the files that are published. Their dependencies are found one folder up.
    for (const name of ['package.json', ...manifest.files]) {
      const installed = join(folder, 'node_modules/neuron-mvc', name);
      cpSync(join(projectRoot, name), installed, { recursive: true });
    }
    symlinkSync(join(projectRoot, 'node_modules'), join(root, 'node_modules'));
  });

  afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));

  beforeEach(() => {
    rmSync(join(folder, 'storage'), { recursive: true, force: true });
    mkdirSync(join(folder, 'storage'));
    // The dump lists its tables by name, so a row can come before the one that it refers to.
    withDatabase((database) =>
      database.exec('pragma foreign_keys = off').exec(recorded('database.sql')),
    );
  });

  test('compiles', async () => {
    expect(await compile()).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  test('passes neuron check with no warning', async () => {
    const { stdout, ...rest } = await neuron('check', '--json');

    expect(JSON.parse(stdout)).toMatchObject({ errors: [], warnings: [] });
    expect(rest).toEqual({ code: 0, stderr: '' });
  });

  test('has route types that are still fresh', async () => {
    const { code, stderr } = await neuron('types', '--check');

    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  });

  test('needs no migration', async () => {
    const migrations = () => readdirSync(join(folder, 'app/migrations'));
    const before = { database: withDatabase(schemaAndRows), files: migrations() };

    for (const command of ['db:migrate', 'db:migration:generate']) {
      const { code, stderr } = await neuron(command);
      expect({ code, stderr }, command).toEqual({ code: 0, stderr: '' });
    }

    expect({ database: withDatabase(schemaAndRows), files: migrations() }).toEqual(before);
  });

  test('gives the answers that the release gave, and stops cleanly', async () => {
    const cookies = JSON.parse(recorded('cookies.json'));
    await compile();
    const server = startNode(folder, ['dist/index.js'], { PORT: 0 });
    const [, url] = await server.printed(/The shop is open at (\S+)\n/);

    for (const { request, answer } of JSON.parse(recorded('answers.json'))) {
      const { method = 'GET', path, headers, session, json } = request;
      const response = await fetch(url + path, {
        method,
        redirect: 'manual',
        headers: {
          ...headers,
          ...(session && { cookie: cookies[session] }),
          ...(json && { 'content-type': 'application/json' }),
        },
        body: json && JSON.stringify(json),
      });
      const given = {
        status: response.status,
        type: response.headers.get('content-type'),
        location: response.headers.get('location') ?? undefined,
        body: await response.text(),
      };
      expect.soft(given, JSON.stringify(request)).toEqual(answer);
    }

    server.process.kill('SIGTERM');
    const { code, stdout, stderr } = await server.ended;
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(stdout, 'a warning or an error in the log').not.toMatch(/"level":[456]0/);
  });

  test.each([
    ['worker.js', [], "Packed tea and cake\n[ 'warehouse' ] 0 2.3.4\n"],
    ['report.js', ['--config', 'March'], 'March: 2 orders\n'],
  ])('runs its program %s', async (script, args, stdout) => {
    await compile();

    expect(await node(join('dist', script), ...args)).toEqual({ code: 0, stdout, stderr: '' });
  });

  test.each([
    ['jobs:work', ['--shift', 'Night'], 'Night: Packed tea and =Käse "🧀"\n'],
    ['db:pull', [], 'There is no new backup.\n'],
  ])('runs its own command %s', async (command, args, stdout) => {
    expect(await neuron(command, ...args)).toEqual({ code: 0, stdout, stderr: '' });
  });
});

// Usage: npm run bench -- [suite...] [--rounds 15] [--seconds 1] [--jobs 5000] [--node PATH]
// Needs Linux with two cores, taskset, wrk and redis-server. All traffic stays on loopback.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { CONNECTIONS } from './harness/load.js';
import { Stage } from './harness/stage.js';
import { cache } from './suites/cache.js';
import { database } from './suites/database.js';
import { jobs } from './suites/jobs.js';
import { limits } from './suites/limits.js';
import { live } from './suites/live.js';
import { memory } from './suites/memory.js';
import { fastify, peers } from './suites/peers.js';
import { start } from './suites/start.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const inProcess = (script) => () =>
  execFileSync(process.execPath, [here(script)], { stdio: 'inherit' });
const USUAL = {
  peers,
  cache,
  limits,
  database,
  jobs,
  live,
  memory,
  start,
  dto: inProcess('dto.js'),
  orm: inProcess('orm.js'),
  scaling: inProcess('scaling.js'),
};
const SUITES = { ...USUAL, fastify };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '15' },
    seconds: { type: 'string', default: '1' },
    jobs: { type: 'string', default: '5000' },
    node: { type: 'string', default: here('node_modules/.bin/node') },
  },
});
const options = {
  rounds: Number(values.rounds),
  seconds: Number(values.seconds),
  jobs: Number(values.jobs),
};
const LIMITS = { rounds: 60, seconds: 60, jobs: 50_000 };
const names = positionals.length > 0 ? positionals : Object.keys(USUAL);

const mistakes = [
  ...names
    .filter((name) => !Object.hasOwn(SUITES, name))
    .map((name) => `There is no suite "${name}". Choose from ${Object.keys(SUITES).join(', ')}.`),
  ...[
    'taskset',
    'redis-server',
    ...(names.every((name) => ['jobs', 'live'].includes(name)) ? [] : ['wrk']),
  ]
    .filter((program) => spawnSync(program, ['--version']).error)
    .map((program) => `${program} is not installed.`),
  ...Object.keys(options)
    .filter(
      (name) =>
        !Number.isInteger(options[name]) || options[name] < 1 || options[name] > LIMITS[name],
    )
    .map((name) => `--${name} takes 1 to ${LIMITS[name]}.`),
];
if (mistakes.length > 0) {
  console.error(mistakes.join('\n'));
  process.exit(1);
}

const version = execFileSync(values.node, ['--version'], { encoding: 'utf8' }).trim();
console.log(
  `Node ${version} on ${cpus()[0].model}; ${CONNECTIONS} connections; ${options.rounds} rounds of ${options.seconds} s`,
);
for (const name of names) {
  const stage = new Stage(values.node);
  try {
    await SUITES[name](stage, options);
  } finally {
    await stage.close();
  }
}

import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { installNode, offerSqliteBuild } from './nodes.js';
import { SHARED_MODULES } from './shared-modules.js';
import { run, serve, write } from './shell.js';
import { visitApi, visitBlog } from './visits.js';

const OTHER_NODES = (process.env.CHECK_NODES ?? '24').split(' ').filter(Boolean);

const GENERATORS = [
  'auth:generate',
  'scaffold:generate Post title:string body:text published:boolean author:references',
  'model:generate Tag name:string:unique',
  'policy:generate Tag',
  'controller:generate Admin/Report index sales',
  'request:generate contact email:email message:text',
  'filter:generate api-key',
  'event:generate PostPublished',
  'listener:generate NotifyReaders --event PostPublished',
  'initializer:generate Mail',
  'command:generate report:send',
];

/** From an installed tarball to a served application, and on to other releases of Node. */
export async function checkApplication({ scratch, tarball }) {
  const tool = join(scratch, 'tool');
  write(tool, { 'package.json': '{}' });
  run(tool, `npm install "${tarball}"`);
  run(scratch, 'tool/node_modules/.bin/neuron new "my blog"');
  rmSync(tool, { recursive: true });

  const blog = join(scratch, 'my blog');
  run(blog, 'npm install');
  run(blog, 'npm test && npm run lint');
  for (const generator of GENERATORS) run(blog, `npx neuron ${generator}`);
  run(blog, 'npx neuron db:migrate && npx neuron check && npx neuron report:send');
  write(blog, SHARED_MODULES);
  run(blog, 'npm test && npm run lint');
  checkSchemaLines(blog);
  // This reads the framework's declarations, with no types of any driver installed.
  assert.ok(!existsSync(join(blog, 'node_modules/@types/better-sqlite3')));
  writeDeclarationCheck(blog);
  run(blog, 'npx tsc -p tsconfig.declarations.json');

  write(blog, { 'dist/app/controllers/deleted-controller.js': 'throw new Error("Stale");' });
  run(blog, 'npm run build');
  await serve(blog, 'node dist/index.js', visitBlog);
  for (const major of OTHER_NODES) await checkOnNode(scratch, blog, major);
}

export async function checkGitInstall({ scratch, source }) {
  run(scratch, `node source/dist/src/cli/neuron.js new api --api --from "git+file://${source}"`);
  const api = join(scratch, 'api');
  run(api, 'npm install');
  run(api, 'npx neuron scaffold:generate Post title:string body:text author:references');
  run(api, 'npx neuron db:migrate && npm test && npm run lint && npm run build');
  await serve(api, 'node dist/index.js', visitApi);
}

/** Runs the commands of the Dockerfile, on what it would copy, with no container. */
async function checkOnNode(scratch, blog, major) {
  const env = { node: installNode(scratch, major) };
  const moved = join(scratch, `blog-on-${major}`);
  const lines = (file) => readFileSync(join(blog, file), 'utf8').split('\n');
  const ignored = lines('.dockerignore').filter(Boolean);
  cpSync(blog, moved, {
    recursive: true,
    filter: (path) => !ignored.includes(relative(blog, path)),
  });

  const steps = (verb) => lines('Dockerfile').filter((line) => line.startsWith(verb));
  const [install, build] = steps('RUN npm').map((line) => line.slice('RUN '.length));
  run(moved, install, env);
  offerSqliteBuild(moved, env);
  cpSync(join(blog, 'test'), join(moved, 'test'), { recursive: true });
  run(moved, 'npm test', env);
  run(moved, build, env);
  const command = JSON.parse(steps('CMD')[0].slice('CMD '.length)).at(-1);
  await serve(moved, command, visitBlog, env);
}

function checkSchemaLines(blog) {
  for (const file of ['neuron.yaml', 'routes.yaml', 'requests/post_form.yaml']) {
    const path = join(blog, 'config', file);
    const [, schema] = /\$schema=(.*)/.exec(readFileSync(path, 'utf8'));
    assert.ok(existsSync(join(dirname(path), schema)), `${file} points to a missing ${schema}`);
  }
}

function writeDeclarationCheck(blog) {
  const manifest = JSON.parse(readFileSync(join(blog, 'node_modules/neuron-mvc/package.json')));
  const entries = Object.keys(manifest.exports)
    .filter((entry) => entry !== './package.json')
    .map((entry) => `import 'neuron-mvc${entry.slice(1)}';\n`);
  write(blog, {
    'storage/entries.ts': entries.join(''),
    'tsconfig.declarations.json': JSON.stringify({
      extends: './tsconfig.json',
      compilerOptions: { skipLibCheck: false, noEmit: true },
      include: ['storage/entries.ts'],
    }),
  });
}

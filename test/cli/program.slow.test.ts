import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { COMMAND_GROUPS } from '../../src/cli/commands/index.ts';
import { appFolder } from '../helpers/boot-app.ts';
import { runNeuron } from '../helpers/run-neuron.ts';
import { tempFolder } from '../helpers/temp-folder.ts';

const GREET = {
  'app/commands/mail/greet.ts': `import { command } from 'neuron-mvc';
export default command({
  description: 'Greet the site\\'s readers',
  arguments: '<name>',
  options: { times: { type: 'number', description: 'How often', default: 1 } },
  run({ app, options, args }): boolean {
    app.log.info('a log line');
    setInterval(() => {}, 1000);
    if (args[0] === 'error') throw new Error('no such reader');
    console.log(\`\${app.environment} \${args[0]?.repeat(options.times)}\`);
    return args[0] !== 'nobody';
  },
});`,
};

describe('neuron', { timeout: 60_000 }, () => {
  it('lists its commands and those of the application, without loading the framework', async () => {
    const folder = appFolder({
      ...GREET,
      'hooks.mjs': `import { appendFileSync } from 'node:fs';
export function load(url, context, next) { appendFileSync('loaded', url + '\\n'); return next(url, context); }`,
      'spy.mjs':
        "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);",
    });
    const env = { NODE_OPTIONS: `--import ${pathToFileURL(join(folder, 'spy.mjs'))}` };
    const { stdout, code } = await runNeuron(folder, ['--help'], { env });
    expect(code).toBe(0);
    expect(stdout).toMatch(/mvc:routes:list +List the routes/);
    expect(stdout).toMatch(/mail:greet +Greet the site's readers/);
    const help = await runNeuron(folder, ['help', 'check'], { env });
    expect(help.stdout).toMatch(/Usage: neuron check[\s\S]*Example:\n {2}neuron check/);

    const loaded = readFileSync(join(folder, 'loaded'), 'utf8');
    expect(loaded).toContain('src/cli/program.js');
    expect(loaded).not.toMatch(/node_modules\/(fastify|yaml|pino)\/|src\/(http|orm|dto)\/|greet/);
  });

  it('has an example of each command', () => {
    for (const { name, examples } of Object.values(COMMAND_GROUPS).flat()) {
      expect(examples.join('\n')).toContain(`neuron ${name}`);
    }
  });

  it.each([
    [['chekc'], 'Did you mean "check"?'],
    [['routes:list'], 'Did you mean "mvc:routes:list"?'],
    [['mail:gret'], 'Did you mean "mail:greet"?'],
    [['check', '--jsno'], 'Did you mean --json?'],
  ])('suggests a near name for %j', async (args, hint) => {
    const result = await runNeuron(appFolder(GREET), args);
    expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(hint) });
  });

  it('colours only where it is wanted', async () => {
    const help = async (env: Record<string, string>) =>
      (await runNeuron(tempFolder(), [], { env })).stdout;
    expect(await help({ FORCE_COLOR: '1' })).toContain('\x1b[');
    expect(await help({ FORCE_COLOR: '1', NO_COLOR: '1' })).not.toContain('\x1b[');
  });

  it('finds the application from a folder inside it, and says when there is none', async () => {
    const inside = await runNeuron(join(appFolder(GREET), 'app/commands'), ['mvc:routes:list']);
    expect(inside).toEqual({ stdout: 'No routes.\n', stderr: '', code: 0 });
    const outside = await runNeuron(tempFolder({ 'package.json': '{}' }), ['check']);
    expect(outside).toMatchObject({ code: 1, stderr: expect.stringContaining('pass --config') });
  });

  it('hands over to the copy that the application has installed, except for new', async () => {
    const folder = tempFolder({
      'node_modules/neuron-mvc/package.json': '{ "bin": { "neuron": "own.mjs" } }',
      'node_modules/neuron-mvc/own.mjs': "console.log('installed', process.argv[2]);",
    });
    expect((await runNeuron(folder, ['check'])).stdout).toBe('installed check\n');
    expect((await runNeuron(folder, ['new', '--help'])).stdout).toContain('Usage: neuron new');
  });

  it('runs a command of the application, with the log aside, and ends', async () => {
    const folder = appFolder(GREET);
    const args = ['mail:greet', 'ho', '--times', '2', '-c', join(folder, 'config')];
    expect(await runNeuron(tempFolder(), args)).toEqual({
      stdout: 'production hoho\n',
      stderr: expect.stringContaining('a log line'),
      code: 0,
    });
    expect(await runNeuron(folder, ['mail:greet', 'nobody'])).toMatchObject({ code: 1 });
    const thrown = await runNeuron(folder, ['mail:greet', 'error']);
    expect(thrown.code).toBe(1);
    expect(thrown.stderr).toMatch(/no such reader\n.*greet.ts:9/);
  });
});

describe('neuron console', { timeout: 60_000 }, () => {
  const files = {
    'config/neuron.yaml': 'database:\n  url: sqlite:app.db\n',
    'app/models/post.ts': `import { column, model } from 'neuron-mvc';
export class Post extends model('posts', { id: column.id(), title: column.string() }) {}
export class Event extends model('events', { id: column.id() }) {}`,
  };

  it('runs each line to its end, with the application and its models', async () => {
    const input = `await app.database.kysely.schema.createTable('posts').addColumn('id', 'integer', (c) => c.primaryKey()).addColumn('title', 'text').execute()
const post = await Post.create({
  title: 'Hello',
});
(await Post.findOrFail(post.id)).title
typeof ModelsEvent.create
`;
    const result = await runNeuron(appFolder(files), ['console'], { input });
    expect(result).toEqual({ stdout: "'Hello'\n'function'\n", stderr: '', code: 0 });
  });

  it('stops a script at its first error', async () => {
    const input = 'await Post.count()\n"went on"\n';
    const { stdout, stderr, code } = await runNeuron(appFolder(files), ['console'], { input });
    expect(code).toBe(1);
    expect(stderr).toContain('no such table');
    expect(stdout).not.toContain('went on');
  });
});

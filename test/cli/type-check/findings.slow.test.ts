import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { freePort } from '../../helpers/machine.ts';
import { runNeuron, startNeuron } from '../../helpers/run-neuron.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { snapshot } from '../generators/generated-app.ts';
import { BLOG, blog } from './blog.ts';

const POSTS = 'app/controllers/post-controller.ts';

/** A line to add to a template, with `^` where the finding must point, and its message. */
const IN_TEMPLATES: Record<string, [string, string | RegExp][]> = {
  'views/post/show.eta': [
    ['<p>😀 <%= it.post.^titel %>', "'titel' does not exist on type 'Post'. Did you mean 'title'?"],
    ['<%= ^psot.title %>', "Cannot find name 'psot'"],
    ['<%= it.post.^author.name %>', "'author' does not exist"],
    ['<%= it.^pots %>', 'This template is not given "pots".'],
    ['<% const { post, ^cuonts } = it %>', 'This template is not given "cuonts".'],
    ['<%= it.counts.^writers %>', "'writers' does not exist"],
    ['<%= it.urlHelper.^psotShowPath({ id: 1 }) %>', /No route has the helper.*"postShowPath"/],
    ['<%= it.urlHelper.^postShowPath() %>', 'postShowPath() needs the parameters'],
    ["<%= it.form(^'psot_create') %>", /no route "psot_create".*"post_create"/],
    ["<%= it.^form('post_update') %>", 'A form needs the parameters'],
    ["<%= it.form('post_create').field(^'titel') %>", 'The form has no field "titel".'],
    ["<%= it.form('post_create', { only: [^'titel'] }) %>", 'The form has no field "titel".'],
    ["<%= it.form('post_create', { fields: { ^titel: {} } }) %>", 'The form has no field "titel".'],
    ["<%= include(^'/partials/nope') %>", 'The partial views/partials/nope.eta does not exist.'],
    ["<%= include(^'/partials/byline') %>", /does not fit views.partials.byline.eta:.*author/],
    ["<%= include(^'/partials/advice') %>", 'advice.eta: it lacks advice.'],
    ["<%= include('/partials/advice', { ^advice: 3 }) %>", "'number' is not assignable"],
    ['<% ^it.title = 3 %>', "'number' is not assignable"],
    ['<%= it.site.^nmae %>', "'nmae' does not exist"],
    ['<%= it.path.^size %>', "'size' does not exist on type 'string'"],
    ["<%= it.tint(^'deep') %>", "'string' is not assignable"],
  ],
  'views/post/index.eta': [
    ['<%= it.posts.collection[0]?.author.^nmae %>', "'nmae' does not exist"],
    ['<%= ^it.advice.length %>', 'possibly'],
  ],
  'views/post/stats.eta': [
    ['<%= it.^visitors %>', 'not given "visitors"'],
    ["<% layout(^'wide') %>", 'it lacks columns.'],
    ["<% layout(^'wdie') %>", 'Did you mean "wide"?'],
  ],
  'views/post/fields.eta': [['<%= it.urlHelper.^nopePath() %>', 'No route has the helper']],
  'views/draft/list.eta': [['<%= it.^row %>', 'not given "row". Did you mean "rows"?']],
  'views/receipt.eta': [['<%= it.total.^trim() %>', "'trim' does not exist"]],
  'views/http_codes/404.eta': [['<%= it.status.^trim() %>', "'trim' does not exist"]],
  'views/partials/byline.eta': [['<%= it.^comments %>', 'not given "comments"']],
  'views/about.eta': [['<% /* ^@data { late: true } */ %>', 'on its first line']],
  'views/partials/unknown.eta': [['<% /* @data { post: ^Psot } */ %>', "Cannot find name 'Psot'"]],
  'views/partials/open.eta': [['<% /* @data { post: Post; ^*/ %>', "'}' expected"]],
};

const IN_CODE: [string, string | RegExp][] = [
  ["import { type Application, Base } from 'neuron-mvc';", ''],
  ['export class OtherController extends Base { async all(app: Application) {', ''],
  ["this.renderHtml(200, {}, ^'no-such-page');", 'views/other/no-such-page.eta does not exist'],
  ["this.renderHtml(200, {}, '/about', ^'nope');", 'views/layouts/nope.eta does not exist'],
  ["this.renderHtml(200, { rows: [3] }, ^'/draft/list', 'wide');", 'wide.eta: it lacks columns.'],
  ["this.renderHtml(200, { ^advice: 1 }, '/partials/advice');", "'number' is not assignable"],
  ["await app.mail.send({ subject: '', view: ^'psoted' });", 'Did you mean "posted"?'],
  ["await app.mail.send({ subject: '', view: ^'posted' });", 'it lacks kind.'],
  ["await app.mail.send({ subject: '', view: 'posted', data: { ^kind: 'old' } });", '"old"'],
  ["await app.views.render({ page: ^'reciept' });", 'Did you mean "receipt"?'],
  ["const ^total: number = 'three'; return total; } }", '(TS2322)'],
];

function withMistakes(file: string, mistakes: [string, string | RegExp][]) {
  const before = (BLOG as Record<string, string>)[file]?.split('\n') ?? [];
  const text = [...before, ...mistakes.map(([line]) => line.replace('^', ''))].join('\n');
  const expected = mistakes.flatMap(([line, says], index) => {
    if (!says) return [];
    const place = `${file}:${before.length + index + 1}:${line.indexOf('^') + 1}`;
    const isText = typeof says === 'string';
    return [[place, [isText ? expect.stringContaining(says) : expect.stringMatching(says)]]];
  });
  return { file, text, expected };
}

describe('neuron check --types', { timeout: 180_000 }, () => {
  it('passes a sound application, and writes nothing', async () => {
    const folder = blog();
    const before = snapshot(folder);

    const { stdout, stderr, code } = await runNeuron(folder, ['check', '--types']);

    expect(stderr).toBe('');
    expect(stdout).toMatch(/^No problems in \d+ routes, 15 templates and the code\.\n$/);
    expect(code).toBe(0);
    expect(snapshot(folder)).toEqual(before);
  });

  it('reports each mistake once, at its own line and column, where plain check sees none', async () => {
    const cases = Object.entries({ ...IN_TEMPLATES, 'app/controllers/other.ts': IN_CODE }).map(
      ([file, mistakes]) => withMistakes(file, mistakes),
    );
    // As an editor on Windows saves them.
    const saved = cases.map(({ file, text }) => [file, `\uFEFF${text.replaceAll('\n', '\r\n')}`]);
    const folder = blog(Object.fromEntries(saved));

    const { stdout, code } = await runNeuron(folder, ['check', '--types', '--json']);

    const found: Record<string, string[]> = {};
    for (const { file, line, column, message } of JSON.parse(stdout).errors) {
      const place = `${file}:${line}:${column}`;
      found[place] = [...(found[place] ?? []), message];
    }
    expect(found).toEqual(Object.fromEntries(cases.flatMap(({ expected }) => expected)));
    expect(code).toBe(1);
    expect((await runNeuron(folder, ['check'])).code).toBe(0);
  });

  it('flags the template when a controller renames a key, beside a template that is broken', async () => {
    const folder = blog({
      [POSTS]: BLOG[POSTS].replace('{ post, counts: counts() }', '{ post, totals: counts() }'),
      'views/receipt.eta': '<% if (it.total) { %>',
    });

    const { stderr, code } = await runNeuron(folder, ['check', '--types']);

    expect(stderr).toContain('views/post/show.eta:1:38  This template is not given "counts".');
    expect(stderr).toMatch(/receipt.eta:1 +a bracket is left open[\s\S]*\n2 problems/);
    expect(code).toBe(1);
  });

  it('runs in neuron dev, after each change to a template or to the code', async () => {
    const folder = blog({
      'config/neuron.yaml': `${BLOG['config/neuron.yaml']}database: { adapter: sqlite, name: ':memory:' }`,
    });
    const dev = startNeuron(folder, ['dev', '--port', String(await freePort())]);
    await dev.printed(/listening/i);

    writeFiles(folder, { 'views/post/stats.eta': '<%= it.guests %>' });
    await dev.printed(/stats.eta:1:8 +This template is not given "guests".\n1 type problem\./);
    writeFiles(folder, { [POSTS]: BLOG[POSTS].replace('visits', 'guests') });
    await dev.printed(/No type problems\./);

    dev.process.kill('SIGINT');
    expect((await dev.ended).code).toBe(0);
  });

  it('says what it needs', async () => {
    const folder = blog();
    rmSync(join(folder, 'tsconfig.json'));

    const { stderr, code } = await runNeuron(folder, ['check', '--types']);

    expect(stderr).toContain('Checking types needs tsconfig.json.');
    expect(code).toBe(1);
  });
});

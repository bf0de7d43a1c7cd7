import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { appFolder } from '../helpers/boot-app.ts';
import { compile } from '../helpers/compile-app.ts';
import { projectRoot } from '../helpers/machine.ts';
import { runNeuron } from '../helpers/run-neuron.ts';
import { type Files, writeFiles } from '../helpers/temp-folder.ts';

const OUTPUT = 'app/routes.generated.ts';

const BLOG = {
  'config/routes.yaml': `routes:
  post_show: { route: '/posts/{id}', controller: PostController@show }
  post_create: { route: /posts, method: POST, controller: PostController@create, request: post_create }
  post_try: { route: /try, method: POST, controller: PostController@create, request: post_create, throw_on_error: false }
  sign_up: { route: /users, method: POST, controller: App\\Controllers\\Admin\\Users@create, request: SignUp }
  search: { route: /search, controller: Admin/Users@search, request: search }
  "it's.odd": { route: /404, controller: HttpCodes@code404 }
`,
  'config/requests/post_create.yaml': `request:
  properties:
    title: { type: string, required: true }
    status: { type: string, enum: [draft, "it's live"], default: draft }
    stars: { type: integer, enum: [1, 2] }
    at: { type: date_time, required: true }
    cover: { type: file, nullable: false }
    tags: { type: array, required: true, items: { type: string, enum: [a, b] } }
    x-ray: { type: object, required: true, properties: { dose: { type: float, required: true, nullable: true } } }
    tree: { type: dto, ref: ../dtos/tree.yaml, required: true }
`,
  'config/dtos/tree.yaml':
    'dto:\n  name: { type: string, required: true }\n  parent: { type: dto, ref: tree.yaml }\n',
  'app/dtos/sign-up.ts': `import { dto, field } from 'neuron-mvc';
export class SignUp extends dto({ email: field.email() }) {
  get domain() { return this.email.split('@')[1]; }
}`,
  'app/dtos/search.ts': `import { z } from 'zod';
export default z.object({ page: z.string().transform(Number) });`,
  'app/models/post.ts': `import { column, model } from 'neuron-mvc';
export class Post extends model('posts', { id: column.id(), title: column.string() }) {}`,
  'app/controllers/post-controller.ts': `import { Base, type Request } from 'neuron-mvc';
import { Post } from '../models/post.ts';
export class PostController extends Base {
  static override routes = { post_feed: { route: '/feed/{kind}', controller: 'show' } };
  show(request: Request<'post_show'>) { return Post.findOrFail(request.params.id); }
  async create(request: Request<'post_create'>) {
    const post = await Post.create(request.dto);
    return this.redirect(this.postShowPath({ id: post.id }));
  }
}`,
  'app/controllers/admin/users.ts': `import { Base } from 'neuron-mvc';
export default class extends Base { create() {} search() {} }`,
};

const USES = `import type { Request, UploadedFile, UrlHelper } from 'neuron-mvc';
import type { SignUp } from './dtos/sign-up.ts';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare const post: Request<'post_create'>;
declare const tried: Request<'post_try'>;
declare const signUp: Request<'sign_up'>;
declare const search: Request<'search'>;
declare const feed: Request<'post_feed'>;
declare const urls: UrlHelper;
const { dto } = post;
export const checks: true[] = [
  true satisfies Same<typeof dto.title, string>,
  true satisfies Same<typeof dto.status, 'draft' | "it's live">,
  true satisfies Same<typeof dto.stars, 1 | 2 | null | undefined>,
  true satisfies Same<typeof dto.at, Date>,
  true satisfies Same<typeof dto.cover, UploadedFile | undefined>,
  true satisfies Same<typeof dto.tags, readonly ('a' | 'b')[]>,
  true satisfies Same<(typeof dto)['x-ray']['dose'], number | null>,
  true satisfies Same<typeof signUp.dto, SignUp>,
  true satisfies Same<typeof search.dto.page, number>,
  true satisfies Same<typeof feed.params.kind, string>,
];
export const plain: Request[] = [post, tried, signUp, search, feed];
export const ancestor: string | undefined = dto.tree.parent?.parent?.name;
export const title: string = dto.with({ title: 'New' }).only('title').title;
export const path: string = urls.routePath("it's.odd") + urls.postFeedUrl({ kind: 'rss' });
// @ts-expect-error
export type Misspelt = Request<'post_shwo'>;
// @ts-expect-error
urls.routePath('post_shwo', { id: 1 });
// @ts-expect-error
urls.postShowPath();
// @ts-expect-error
urls.noSuchRoutePath();
// @ts-expect-error
urls.postShowPath({ slug: 'x' });
// @ts-expect-error
dto.titel;
// @ts-expect-error
signUp.dto.name;
// @ts-expect-error
feed.params.id;
// @ts-expect-error
tried.dto.title;
`;

function blog(files: Files = {}) {
  const folder = appFolder({ ...BLOG, ...files });
  symlinkSync(join(projectRoot, 'node_modules/zod'), join(folder, 'node_modules/zod'), 'junction');
  return folder;
}

describe('neuron types', { timeout: 120_000 }, () => {
  it('types params, DTOs and URL helpers, in a file that passes Biome', async () => {
    const folder = blog({ 'app/uses.ts': USES });
    expect(await runNeuron(folder, ['types'])).toEqual({
      stdout: `Wrote ${OUTPUT}.\n`,
      stderr: '',
      code: 0,
    });
    expect(await compile(folder)).toBe('');
    const biome = join(projectRoot, 'node_modules/@biomejs/biome/bin/biome');
    const linted = spawnSync(process.execPath, [biome, 'check', '--error-on-warnings', OUTPUT], {
      cwd: folder,
      encoding: 'utf8',
    });
    expect(linted.stdout + linted.stderr).toContain('Checked 1 file');
    expect(linted.status).toBe(0);
  });

  it('works before the controllers load or exist, and tsc then names what is gone', async () => {
    const folder = blog({ 'app/controllers/post-controller.ts': 'export class PostController {{' });
    rmSync(join(folder, 'app/controllers/admin'), { recursive: true });
    expect(await runNeuron(folder, ['types'])).toMatchObject({ stderr: '', code: 0 });

    writeFiles(folder, {
      'app/controllers/post-controller.ts': 'export class PostController { create() {} }',
    });
    const errors = await compile(folder);
    expect(errors).toMatch(/routes.generated.ts.*'show' does not exist on type 'PostController'/);
    expect(errors).toContain("Cannot find module './controllers/admin/users.js'");
    expect(errors).not.toContain("'create'");
  });

  it('warns of a controller with routes that fails to load, and of a missing request', async () => {
    const folder = appFolder({
      'config/routes.yaml': 'routes:\n  a: { route: /a, controller: A@a, request: absent }',
      'app/controllers/a.ts': "export class A { static routes = {} }\nthrow new Error('broken');",
    });
    const { code, stderr } = await runNeuron(folder, ['types', '-o', 'types/routes.ts']);
    expect(code).toBe(0);
    expect(stderr).toMatch(/warning app.controllers.a.ts:2.*broken/);
    expect(stderr).toContain('there is no request "absent"');
    expect(readFileSync(join(folder, 'types/routes.ts'), 'utf8')).toContain(
      '../app/controllers/a.js',
    );
  });

  it('tells a stale file, and keeps it when the routes are wrong', async () => {
    const folder = appFolder({ 'config/routes.yaml': 'routes:\n  a: { route: /a, view: a }' });
    expect(await runNeuron(folder, ['types', '--check'])).toMatchObject({ code: 1 });
    expect(existsSync(join(folder, OUTPUT))).toBe(false);
    await runNeuron(folder, ['types']);
    expect(await runNeuron(folder, ['types', '--check'])).toMatchObject({ code: 0 });

    writeFiles(folder, { 'config/routes.yaml': 'routes:\n  b: { ruote: /a, view: a }' });
    const { code, stderr } = await runNeuron(folder, ['types']);
    expect(code).toBe(1);
    expect(stderr).toMatch(/routes.yaml:2:\d+ .*Did you mean "route"/);
    expect(readFileSync(join(folder, OUTPUT), 'utf8')).toContain("helper: 'a'");
  });

  it('does not overwrite a file that it did not write', async () => {
    const folder = appFolder({ 'index.ts': '// mine\n' });
    const { code, stderr } = await runNeuron(folder, ['types', '--output', 'index.ts']);
    expect([code, stderr]).toEqual([1, expect.stringContaining('will not overwrite')]);
    expect(readFileSync(join(folder, 'index.ts'), 'utf8')).toBe('// mine\n');
  });
});

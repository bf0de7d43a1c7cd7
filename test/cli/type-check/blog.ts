import { join } from 'node:path';
import { appFolder } from '../../helpers/boot-app.ts';
import { projectRoot } from '../../helpers/machine.ts';
import type { Files } from '../../helpers/temp-folder.ts';

export const TSCONFIG = JSON.stringify({
  compilerOptions: {
    target: 'es2023',
    lib: ['es2023'],
    module: 'nodenext',
    types: ['node'],
    typeRoots: [join(projectRoot, 'node_modules/@types')],
    strict: true,
    noUnusedLocals: true,
    noUncheckedIndexedAccess: true,
    rewriteRelativeImportExtensions: true,
    skipLibCheck: true,
  },
  include: ['app'],
});

/** An application with no mistake, which gives its templates data in every way that there is. */
export const BLOG = {
  'tsconfig.json': TSCONFIG,
  'config/neuron.yaml': 'system:\n  plugins: [mail, ./app/plugins/theme.ts]\n',
  'config/routes.yaml': `routes:
  post_index: { route: /posts, controller: PostController@index }
  post_show: { route: '/posts/{id}', controller: PostController@show }
  post_create: { route: /posts, method: POST, controller: PostController@create, request: post }
  post_update: { route: '/posts/{id}', method: PUT, controller: PostController@create, request: post }
  post_stats: { route: /stats, controller: PostController@stats, view: stats }
  draft_index: { route: /drafts, controller: DraftController@list }
  about: { route: /about, view: about }
`,
  'config/requests/post.yaml': `request:
  properties:
    title: { type: string, required: true }
    links:
      type: array
      items: { type: object, properties: { url: { type: string } } }
`,
  'app/models/index.ts': `import { belongsTo, column, model } from 'neuron-mvc';
export class User extends model('users', { id: column.id(), name: column.string() }) {}
export class Post extends model('posts', { id: column.id(), title: column.string(), authorId: column.integer() }) {
  static relations = { author: belongsTo(() => User, { foreignKey: 'authorId' }) };
}`,
  'app/services/counts.ts': `interface Counts { readers: number }
export const counts = (): Counts => ({ readers: 1 });`,
  'app/controllers/listing.ts': `import { Base } from 'neuron-mvc';
export abstract class Listing extends Base {
  list() {
    return this.renderHtml(200, { rows: [1, 2] }, 'list', null);
  }
}`,
  'app/controllers/draft-controller.ts': `import { Listing } from './listing.ts';
export class DraftController extends Listing {}`,
  'app/controllers/post-controller.ts': `import { Base, type Request } from 'neuron-mvc';
import { Post } from '../models/index.ts';
import { counts } from '../services/counts.ts';

// Größe 😀
export class PostController extends Base {
  async index() {
    const posts = await Post.with('author').paginate(1, 10);
    if (posts.total === 0) return this.renderHtml(200, { posts, advice: 'Write one.' });
    return this.renderHtml(200, { posts });
  }
  async show(request: Request<'post_show'>): Promise<unknown> {
    const post = await Post.findOrFail(request.params.id);
    return this.respondTo({ html: () => this.renderHtml(200, { post, counts: counts() }, 'show'), json: () => post });
  }
  async create(request: Request<'post_create'>) {
    await request.app.mail.send({ to: 'a@example.com', subject: 'New', view: 'posted', data: { kind: 'new' } });
  }
  stats(request: Request) {
    return request.query.old ? this.redirect('/') : { visits: 7 };
  }
}`,
  'app/initializers/views.ts': `import type { Application } from 'neuron-mvc';
class Site { name = 'Notes'; }
export default class Views {
  run(app: Application) {
    app.views.share('site', new Site());
    app.views.share('mode', 'light');
    app.views.sharePerRequest('path', (request) => request.path);
    for (const name of Object.keys({ extra: 1 })) app.views.share(name, 1);
    app.route({ name: 'ping', route: '/ping' }, () => app.views.render({ page: 'receipt', data: { total: 3 } }));
  }
}`,
  'app/plugins/theme.ts': `import { plugin } from 'neuron-mvc/plugin';
declare module 'neuron-mvc/plugin' {
  interface ViewValues { readonly tint: (depth: number) => string }
}
export default plugin({ name: 'theme', setup: (_app, host) => host.viewValue('tint', () => String) });`,
  'views/layouts/default.eta': `<% /* @data { title?: string } */ %>
<title><%= it.title ?? it.site.name %></title><%= block('head') %><%= it.content %>`,
  'views/layouts/wide.eta':
    '<% /* @data { columns: number } */ %><%= it.columns %><%= it.content %>',
  'views/layouts/mail.eta':
    '<% /* @data { subject: string } */ %><%= it.subject %><%= it.content %>',
  'views/post/index.eta': `<% it.title = 'Posts' %>
<%~ block('head', () => { %><link><% }) %>
<% if (it.advice) %>text
<% for (const post of it.posts.collection) { %>
  <%= include('/partials/byline', { post, size: 'small' }) %>
<% } %>
<% if (it.advice) { %><%= include('/partials/advice') %><% } %>
<%= it.pagination(it.posts) %> <%= it.urlHelper.pingPath() %> <%= it.extra.anything %>
<% const seen = {}; seen.any = 1; const twice = (n) => n * 2; const unused = [] // a remark %>
<%= it.mode === 'dark' ? it.tint(twice(1)) : it.path.length %>`,
  'views/post/show.eta': `<h1><%= it.post.title %></h1> <%= it.counts.readers %>
<% const form = it.form('post_update', { params: { id: it.post.id }, except: ['links.url'] }) %>
<%= form.open() %><%= form.field('links.0.url') %><%= include('fields', { form }) %>
<% for (const name of ['title']) { %><%= form.field(name) %><% } %>
<% // @ts-expect-error %>
<p><%= it.post.secret %></p>
<%= (/** @type {Date} */ (it.post.title ? new Date() : null)).getTime() %><%= it.session.get('user').name %>`,
  'views/post/fields.eta': "<%= it.form.field('title') %><%= it.whatever.deep %>",
  'views/post/stats.eta': "<% layout('wide', { columns: 2 }) %><%= it.visits.toFixed() %>",
  'views/draft/list.eta': '<%= it.rows.join() %>',
  'views/about.eta': "<% layout('wide') %><%= it.anything %>",
  'views/receipt.eta': '<%= it.total.toFixed(2) %>',
  'views/http_codes/404.eta': '<% it.title = it.title.trim() %><%= it.status.toFixed() %>',
  'views/helpers/form_errors.eta': '<%= it.errors.join() %>',
  'views/partials/advice.eta': '<% /* @data { advice: string } */ %><%= it.advice.trim() %>',
  'views/partials/byline.eta': `<% /* @data {
  post: Loaded<typeof Post, 'author'>;
  size?: 'small' | 'large';
} */ %>
<%= it.post.author.name %>`,
  'views/mail/posted.eta':
    "<% /* @data { kind: 'new' | 'edited' } */ %><%= it.kind %> <%= it.subject %>",
};

export function blog(changes: Files = {}) {
  return appFolder({ ...BLOG, ...changes });
}

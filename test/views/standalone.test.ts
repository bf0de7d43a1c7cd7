import { describe, expect, it } from 'vitest';
import { bootApp } from '../helpers/boot-app.ts';

const routes = 'routes:\n  home: { route: /home, controller: TestController@home }\n';
const site = {
  'config/routes.yaml': routes,
  'app/controllers/test-controller.js': `import { Base } from 'neuron-mvc';
    export class TestController extends Base { home() { return this.renderHtml(200, { a: '<a>', b: 'b' }, '/list', null); } }`,
  'views/list.eta': "- <%= it.a %>\n- <%= include('item') %>\nend",
  'views/item.eta': '<%= it.b %>',
  'views/link.eta': '<%= it.urlHelper.homeUrl() %>',
};

describe('app.views.render', () => {
  it('renders every format, with layouts, partials and shared values', async () => {
    const { views } = await bootApp({
      'views/layouts/default.eta':
        "<%= it.site %>|<%= it.title %>|<%= it.flash.notice %><%= it.session.get('id') %>|<%= it.content %>",
      'views/post/show.eta': "<%= it.title %><%= include('by') %>",
      'views/post/by.eta': "<%= markdown('*Ann*') %>",
      'views/own.eta': "<% layout('default') %>own",
      'views/about.md': '---\ntitle: About\n---\n# Us',
    });
    views.share('site', 'Notes');
    views.registerType('bytes', { render: async (text: string) => Buffer.from(text) });
    const post = { page: 'post/show', data: { title: '<b>' }, defaults: { title: 'None' } };

    expect(await views.render(post)).toBe('&lt;b&gt;<p><em>Ann</em></p>\n');
    expect(await views.render({ ...post, data: {}, layout: 'default' })).toMatch(
      /^Notes\|None\|\|None<p>/,
    );
    expect(await views.render({ page: 'own' })).toBe('Notes|||own');
    expect(await views.render({ page: 'own', layout: null })).toBe('own');
    expect(await views.render({ page: 'about', format: 'markdown', layout: 'default' })).toMatch(
      /^Notes\|About\|\|<h1/,
    );
    expect(await views.render({ format: 'json', data: { id: 1n } })).toBe('{"id":"1"}');
    expect(await views.render({ format: 'xml', data: { id: 1 } })).toContain('<id>1</id>');
    expect(await views.render({ format: 'bytes', data: 'é' })).toBe('é');
    expect([views.exists('post/show'), views.exists('post/edit')]).toEqual([true, false]);
  });

  it('writes plain text, and leaves the same template escaped for pages', async () => {
    const app = await bootApp(site);
    const view = { page: 'list', data: { a: '<a>', b: 'R&D' }, plainText: true };
    expect(await app.views.render(view)).toBe('- <a>\n- R&D\nend');
    expect((await app.inject('/home')).body).toBe('- &lt;a&gt;- bend');
  });

  it('names what only a request could give, and what is missing', async () => {
    const { views } = await bootApp({
      ...site,
      'views/path.eta': '\n<%= it.path %>',
      'views/write.eta': "<% it.session.set('a', 1) %>",
    });
    views.sharePerRequest('path', (request) => request.path);
    await expect(views.render({ page: 'path' })).rejects.toThrow(
      /path\.eta:2 +it\.path comes from a request/,
    );
    expect(await views.render({ page: 'path', data: { path: '/' } })).toBe('\n/');
    await expect(views.render({ page: 'write' })).rejects.toThrow('no session to write to');
    await expect(views.render({ page: 'link' })).rejects.toThrow('needs the setting system.url');
    await expect(views.render({ page: 'lisst' })).rejects.toThrow('Did you mean "list"?');
    await expect(views.render({})).rejects.toThrow('Name the page');
  });

  it.each([
    [{ url: 'https://site.example/blog' }, {}, 'https://site.example/blog/home'],
    [{ environment: 'development' }, { port: 4000 }, 'http://127.0.0.1:4000/home'],
    [{ environment: 'test' }, { host: '0.0.0.0' }, 'http://localhost:3000/home'],
  ])('makes absolute links under %j, also for an initializer', async (system, server, link) => {
    const initializer = `export default class { async run(app) { app.registry.set('link', await app.views.render({ page: 'link' })); } }`;
    const app = await bootApp(
      { ...site, 'app/initializers/link.js': initializer },
      { settings: { system, server } },
    );
    expect(app.registry.get('link')).toBe(link);
  });
});

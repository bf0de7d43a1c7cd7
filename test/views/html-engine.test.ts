import { readFileSync } from 'node:fs';
import type { HtmlEngine } from 'neuron-mvc';
import { expect, it } from 'vitest';
import { BROWSER, bootApp, bootError, withController } from '../helpers/boot-app.ts';

const files = withController(
  `show: { route: /show, controller: TestController@show }
named: { route: /named, controller: TestController@named }
about: { route: /about, view: about, inject: { title: About } }`,
  `show() { return this.renderHtml(200, { title: 'Tea' }, 'show'); }
  named(request) { return this.renderHtml(200, {}, request.query.page, null); }`,
);

const fill = (file: string, values: any) =>
  readFileSync(file, 'utf8').replace(/\{\{(\w+)\}\}/g, (_, name) => values(name));

const braces: HtmlEngine<any> = {
  extension: '.html',
  async render(data, { file, layoutFile, shared }) {
    const content = fill(file!, (name: string) => data[name] ?? shared[name]);
    return layoutFile ? fill(layoutFile, () => content) : content;
  },
};

it('gives an engine the pages that have its extension, and leaves the others to Eta', async () => {
  const views = {
    'views/layouts/default.html': '<main>{{content}}</main>',
    'views/test/show.html': '{{title}} at {{path}}',
    'views/test/show.eta': 'not this one',
    'views/test/old.eta': '<%= 1 + 1 %>',
    'views/about.html': '{{title}}',
    'views/http_codes/404.html': 'Lost: {{status}}',
  };
  const app = await bootApp(
    { ...files, ...views },
    {
      setup(app) {
        app.views.registerType('html', braces);
        app.views.sharePerRequest('path', (request) => request.path);
      },
    },
  );
  const get = (url: string) => app.inject({ url, headers: BROWSER });

  expect(await get('/show')).toMatchObject({
    body: '<main>Tea at /show</main>',
    headers: { 'content-type': 'text/html; charset=utf-8' },
  });
  expect((await get('/about')).body).toBe('<main>About</main>');
  expect((await get('/named?page=old')).body).toBe('2');
  expect((await get('/nowhere')).body).toBe('<main>Lost: 404</main>');
  expect(await app.views.render({ page: 'about', data: { title: 'Mail' } })).toBe('Mail');
  await expect(app.views.render({ page: 'gone' })).rejects.toThrow('gone.html does not exist');
});

it("checks a route's view at boot", async () => {
  const setup = (app: any) => app.views.registerType('html', braces);
  expect(await bootError(files, { setup })).toContain('there is no view "about"');
});

it('gives every page to an engine with no extension, but no name that leaves the folder', async () => {
  const app = await bootApp(files, {
    setup: (app) =>
      app.views.registerType('html', {
        render: (data: any, { name, layout }) => `${name} in ${layout}: ${data.title}`,
      }),
  });

  expect((await app.inject('/show')).body).toBe('test/show in default: Tea');
  expect((await app.inject('/about')).body).toBe('about in default: About');
  expect((await app.inject('/named?page=../../x')).statusCode).toBe(404);
});

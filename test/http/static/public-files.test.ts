import { describe, expect, it } from 'vitest';
import { bootApp, withController } from '../../helpers/boot-app.ts';

const PUBLIC = {
  'public/robots.txt': 'User-agent: *',
  'public/css/né w.css': 'body{}',
  'public/guide/index.html': '<h1>Guide</h1>',
  'public/.env': 'secret',
  'public/.git/config': 'secret',
  'secret.txt': 'secret',
};

describe('static files', () => {
  it('are served with ETag and ranges', async () => {
    const app = await bootApp(PUBLIC);
    const file = await app.inject('/css/n%C3%A9%20w.css?v=1');
    expect(file).toMatchObject({
      body: 'body{}',
      headers: { 'content-type': 'text/css; charset=utf-8' },
    });
    const get = (headers: any) => app.inject({ url: '/css/n%C3%A9%20w.css', headers });
    expect(await get({ 'if-none-match': file.headers.etag })).toMatchObject({
      statusCode: 304,
      body: '',
    });
    expect(await get({ range: 'bytes=0-3' })).toMatchObject({ statusCode: 206, body: 'body' });
    expect(await get({ range: 'bytes=90-' })).toMatchObject({
      statusCode: 416,
      headers: { 'content-range': 'bytes */6' },
    });
    expect(await app.inject({ method: 'HEAD', url: '/robots.txt' })).toMatchObject({
      body: '',
      headers: { 'content-length': '13' },
    });
    expect((await app.inject('/guide/')).body).toBe('<h1>Guide</h1>');
  });

  it.each([
    '/.env',
    '/.git/config',
    '/%2eenv',
    '/..%2fsecret.txt',
    '/css/..%5c..%5csecret.txt',
    '/css',
    '/css/',
    '/robots.txt%00',
    '/robots.txt/x',
  ])('do not include %s', async (url) => {
    expect((await (await bootApp(PUBLIC)).inject(url)).statusCode).toBe(404);
  });

  it('win over a route with parameters, and lose to a static one', async () => {
    const routes = `all: { route: '/*rest', controller: TestController@any }\nguide: { route: /guide/index.html, controller: TestController@any }`;
    const app = await bootApp(withController(routes, 'any() { return "route"; }', PUBLIC));
    expect((await app.inject('/robots.txt')).body).toBe('User-agent: *');
    expect((await app.inject('/css/n%C3%A9%20w.css')).body).toBe('body{}');
    expect(
      (await app.inject({ method: 'HEAD', url: '/robots.txt' })).headers['content-length'],
    ).toBe('13');
    expect((await app.inject('/guide/index.html')).body).toBe('route');
    expect((await app.inject('/.env')).body).toBe('route');
  });
});

import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bootApp, withController } from '../../helpers/boot-app.ts';

const boot = () =>
  bootApp(
    withController(
      `
open: { route: /open, method: [GET, POST], controller: TestController@file }
guarded: { route: /guarded, controller: TestController@file, filter: auth }
page: { route: /page, controller: TestController@page, filter: auth }
cached: { route: /cached, controller: TestController@page, filter: auth, cache: 60 }
shared: { route: /shared, controller: TestController@shared, filter: auth }
looks: { route: /looks, controller: TestController@looks }
gone: { route: /gone, controller: TestController@gone }
named: { route: /named, controller: TestController@named }
choose: { route: /choose, controller: TestController@choose }
cookies: { route: /cookies, controller: TestController@cookies }
upload: { route: /upload, method: POST, controller: TestController@upload }`,
      `file() { return this.sendFile('public', 'digits.txt'); }
      page() { return 'page'; }
      shared() { return this.file().header('Cache-Control', 'public, max-age=60'); }
      looks({ session, query }) { session.get('userId'); return query.file ? this.file() : 'page'; }
      gone() { return Object.assign(this.file(), { status: 410 }); }
      named() { return this.sendFile('storage', 'blob').download('a.pdf'); }
      choose() { return this.respondTo({ html: () => 'html', json: () => 'json' }); }
      cookies() {
        return this.redirect('/').cookie('__Host-a', '1', { domain: 'a.example', path: '/b' })
          .clearCookie('__Secure-b').cookie('c', '1', { sameSite: 'none' }).cookie('d', '1');
      }
      upload({ body }) { return body.file.saveAs(this.app.basePath + '/storage/kept'); }`,
      {
        'app/filters/auth.js': 'export default () => {};',
        'public/digits.txt': '0123456789',
        'public/guide/index.html': 'Guide',
        'public/.well-known/security.txt': 'Contact',
        'public/.well-known/.hidden': '',
        'public/.env': '',
        'storage/blob': '%PDF-',
      },
    ),
  );

it('keeps shared caches from whatever passed a filter or read the session', async () => {
  const app = await boot();
  const policyOf = async (url: string, headers = {}) =>
    (await app.inject({ url, headers })).headers['cache-control'];
  for (const url of ['/guarded', '/page', '/cached', '/cached', '/looks', '/looks?file=1']) {
    expect([url, await policyOf(url)]).toEqual([url, 'private, no-cache']);
  }
  expect((await app.inject('/cached')).headers['x-cache']).toBe('HIT');
  expect(await policyOf('/open', { authorization: 'Bearer a' })).toBe('private, no-cache');
  expect([await policyOf('/open'), await policyOf('/shared')]).toEqual([
    'public, max-age=0',
    'public, max-age=60',
  ]);
});

it('serves .well-known and the index of a folder, and nothing else that is hidden', async () => {
  const app = await boot();
  expect((await app.inject('/.well-known/security.txt')).body).toBe('Contact');
  const folder = await app.inject('/guide?a=1');
  expect([folder.statusCode, folder.headers.location]).toEqual([301, '/guide/?a=1']);
  for (const url of [
    '/.env',
    '/.well-known/.hidden',
    '/.well-known/..%2F.env',
    '/.well-known',
    '/guide%2Findex.html',
  ]) {
    expect([url, (await app.inject(url)).statusCode]).toEqual([url, 404]);
  }
});

it('answers ranges and conditions by RFC 9110', async () => {
  const app = await boot();
  const { etag, 'last-modified': modified } = (await app.inject('/digits.txt')).headers as any;
  expect(etag).toMatch(/^"/);
  const [past, future] = ['Mon, 01 Jan 2001 00:00:00 GMT', 'Fri, 01 Jan 2100 00:00:00 GMT'];
  const cases: [object, number, string?, string?][] = [
    [{ range: 'bytes=2-3' }, 206, '23'],
    [{ range: 'bytes=-2' }, 206, '89'],
    [{ range: 'bytes=8-99' }, 206, '89'],
    [{ range: 'bytes=-99' }, 200, '0123456789'],
    [{ range: 'bytes=10-' }, 416],
    [{ range: 'bytes=-0' }, 416],
    [{ range: 'lines=1-2' }, 200],
    [{ range: 'bytes=2-3' }, 200, '', 'HEAD'],
    [{ range: 'bytes=2-3', 'if-range': modified }, 206],
    [{ range: 'bytes=2-3', 'if-range': future }, 200],
    [{ range: 'bytes=2-3', 'if-range': '"other"' }, 200],
    [{ 'if-none-match': etag.replace(/"$/, '-gzip"') }, 304],
    [{ 'if-none-match': etag, 'cache-control': 'no-cache' }, 304],
    [{ 'if-none-match': '"other"', 'if-modified-since': future }, 200],
    [{ 'if-modified-since': modified }, 304],
    [{ range: 'bytes=2-3', 'if-range': etag }, 206, '23'],
    [{ range: 'bytes=2-3', 'if-range': `W/${etag}` }, 200, '0123456789'],
    [{ range: 'bytes=20-', 'if-range': '"other"' }, 200, '0123456789'],
    [{ range: 'bytes=10-', 'if-range': etag }, 416],
    [{ 'if-none-match': `W/${etag}` }, 304],
    [{ 'if-match': `"other", ${etag}` }, 200],
    [{ 'if-match': `W/${etag}` }, 412],
    [{ 'if-match': '"other"' }, 412],
    [{ 'if-unmodified-since': past }, 412],
    [{ 'if-match': '*', 'if-unmodified-since': past }, 200],
    [{ 'if-none-match': etag, range: 'bytes=2-3' }, 200, '0123456789', 'POST'],
  ];
  for (const [headers, status, text = expect.any(String), method = 'GET'] of cases) {
    const { statusCode, body } = await app.inject({ url: '/open', method, headers } as any);
    expect([headers, statusCode, body]).toEqual([headers, status, text]);
  }
});

it('keeps the status of a file, and takes its type from the name of the download', async () => {
  const app = await boot();
  const gone = await app.inject({
    url: '/gone',
    headers: { range: 'bytes=2-3', 'if-none-match': '*' },
  });
  expect([gone.statusCode, gone.body]).toEqual([410, '0123456789']);
  expect((await app.inject('/named')).headers['content-type']).toBe('application/pdf');
});

it('negotiates past a charset, and sets cookies that browsers keep', async () => {
  const app = await boot();
  for (const accept of [
    'application/json; charset=utf-8',
    'text/html;q=0.5, application/json;charset="UTF-8";q=0.9',
  ]) {
    expect((await app.inject({ url: '/choose', headers: { accept } })).body).toBe('json');
  }
  const { cookies } = await app.inject('/cookies');
  expect(cookies.map(({ secure, path, domain }) => [secure, path, domain])).toEqual(
    [true, true, true, undefined].map((secure) => [secure, '/', undefined]),
  );
});

it('saves an upload with the mode of any new file', async () => {
  const app = await boot();
  const payload = new FormData();
  payload.set('file', new Blob(['text']), 'a.txt');
  await app.inject({ method: 'POST', url: '/upload', payload });
  writeFileSync(join(app.basePath, 'storage/plain'), 'text');
  const [kept, plain] = ['kept', 'plain'].map((name) =>
    statSync(join(app.basePath, 'storage', name)),
  );
  expect([kept!.mode, kept!.size]).toEqual([plain!.mode, 4]);
});

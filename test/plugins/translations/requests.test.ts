import fc from 'fast-check';
import { acrossTenants, CacheHit, withTenant } from 'neuron-mvc';
import type {} from 'neuron-mvc/jobs';
import type {} from 'neuron-mvc/mail';
import { bootForTest } from 'neuron-mvc/testing';
import { describe, expect, it } from 'vitest';
import { isAcrossTenants } from '../../../src/support/tenant.ts';
import { appFolder, bootError, withController } from '../../helpers/boot-app.ts';
import { bootIn, GERMAN, settingsFile } from './helpers.ts';

const WORDS = {
  'config/locales/en.yaml': 'hello: Hello',
  'config/locales/de.yaml': 'hello: Hallo',
  'config/locales/fr.yaml': 'hello: Bonjour',
};

const SITE = withController(
  `home: { route: /, controller: TestController@where }
own: { route: /own, controller: TestController@own, filters: [user], cache: { ttl: 60 } }
late: { route: /late, controller: TestController@late, cache: { ttl: 60 } }
slow: { route: /slow, controller: TestController@slow }
plain: { route: /plain, controller: TestController@plain }
away: { route: /away, controller: TestController@away }
links: { route: "/links/{id}", controller: TestController@links }
cached: { route: /cached, controller: TestController@links, cache: { ttl: 60 } }
view: { route: "/view/{page}", controller: TestController@view }`,
  `where(request) { return request.locale; }
  own(request) { return request.t('hello') + ' ' + request.format.dateTime(0); }
  late(request) { request.setLocale('fr'); return request.t('hello'); }
  async slow(request) {
    await new Promise(setImmediate);
    if (request.query.as) request.setLocale(request.query.as);
    await new Promise(setImmediate);
    return request.t('hello') + request.app.translations.t('hello');
  }
  plain() { return 'plain'; }
  away(request) { return this.redirect(request.query.to); }
  links() { return this.renderHtml(200, {}, 'links', null); }
  view(request) { return this.renderHtml(200, {}, request.params.page, null).cache(true); }`,
  {
    ...WORDS,
    'app/filters/user.js': `export default (request) => {
      request.setLocale(request.headers['x-locale']);
      request.setTimezone(request.headers['x-zone']);
    };`,
    'views/test/links.eta': `<%= [it.t('hello'), it.urlHelper.homePath(), it.urlHelper.linksUrl({ id: 2 }), it.urlHelper.pathTo('/a.css'), it.localePath('fr')].join(' ') %> <%= it.pagination({ page: 1, pages: 2 }) %>`,
    'views/test/hello.eta': `<%= it.t('hello') %> <%= it.urlHelper.plainPath() %>`,
    'views/test/clock.eta': '<%= it.format.relativeTime(0) %>',
  },
);

describe('the locale of a request', () => {
  it('comes from a filter, the path, the cookie, then Accept-Language', async () => {
    const { get } = await bootIn('en, de, fr, pt-BR, zh, zh-Hant', SITE);
    const negotiated = async (header: string) =>
      (await get('/', { 'accept-language': header })).body;
    for (const [header, locale] of Object.entries({
      'de-AT': 'de',
      'ja, fr;q=0.4, de;q=0.7': 'de',
      'de;q=0, fr;q=0.1': 'fr',
      pt_BR: 'pt-BR',
      'pt-PT': 'pt-BR',
      'zh-TW': 'zh-Hant',
      'zh-CN': 'zh',
      '*': 'en',
      '../../de, __proto__': 'en',
      [`${'ja,'.repeat(200)}de`]: 'en',
    })) {
      expect(await negotiated(header), header).toBe(locale);
    }
    const offered = (header: string) =>
      negotiated(header).then((body) => /^(?:en|de|fr|pt-BR|zh(?:-Hant)?)$/.test(body));
    await fc.assert(fc.asyncProperty(fc.stringMatching(/^[a-zA-Z0-9_,;=.* -]*$/), offered), {
      seed: 22,
      numRuns: 50,
    });

    const cookie = { ...GERMAN, cookie: 'a=b; locale=fr' };
    expect((await get('/', cookie)).body).toBe('fr');
    expect((await get('/', { ...GERMAN, cookie: 'locale=%zz' })).body).toBe('de');
    for (const path of ['/pt-BR', '/pt_br/', '/pt-br?a=1'])
      expect((await get(path, cookie)).body).toBe('pt-BR');
    expect((await get('/design')).statusCode).toBe(404);
    const own = async (headers: object) => (await get('/fr/own', headers)).body;
    expect(await own({ 'x-locale': 'de', 'x-zone': 'Asia/Tokyo' })).toBe('Hallo 01.01.1970, 09:00');
    expect(await own({ 'x-locale': 'de' })).toBe('Hallo 01.01.1970, 00:00');
    expect(await own({ 'x-locale': 'ja', 'x-zone': 'Mars' })).toMatch(/^Bonjour .* 00:00$/);
  });

  it('stays with its request', async () => {
    const { app, get } = await bootIn('en, de, fr', SITE);
    const asked = ['/de/slow', '/slow', '/slow?as=fr'];
    const answers = await Promise.all(
      Array.from({ length: 30 }, (_, index) => get(asked[index % 3] ?? '')),
    );
    expect(answers.map(({ body }) => body)).toEqual(
      Array(10).fill(['HalloHallo', 'HelloHello', 'BonjourBonjour']).flat(),
    );
    expect(app.translations.locale).toBe('en');
    const { withLocale, t } = app.translations;
    expect(withLocale('de', () => withTenant(1, () => t('hello')))).toBe('Hallo');
    expect(acrossTenants(() => withLocale('de', isAcrossTenants))).toBe(true);
  });

  it.each(['', '/shop'])(
    'is kept by links and redirects when it came from the path, under "%s"',
    async (sub) => {
      const url = `https://site.example${sub}`;
      const { get } = await bootIn('en, de, fr', SITE, { settings: { system: { url } } });
      const { body } = await get(`${sub}/de/links/1?q=a`);
      expect(body).toContain(
        `Hallo ${sub}/de ${url}/de/links/2 ${sub}/a.css ${sub}/fr/links/1?q=a `,
      );
      expect(body).toContain(`href="${sub}/de/links/1?q=a&amp;page=2"`);
      expect((await get('/links/1', GERMAN)).body).toContain(`Hallo ${sub}/ ${url}/links/2 `);
      for (const [to, location] of Object.entries({
        '/': `${sub}/de`,
        '/plain': `${sub}/de/plain`,
        '/fr/plain': `${sub}/fr/plain`,
        '//other.example/': '//other.example/',
        'https://other.example/': 'https://other.example/',
      })) {
        expect((await get(`/de/away?to=${to}`)).headers.location).toBe(location);
      }
    },
  );

  it('leaves paths and cookies alone when told to, and names a route that a prefix hides', async () => {
    const files = withController(
      'de: { route: /de/x, controller: TestController@x }',
      'x(r) { return r.locale; }',
    );
    expect(await bootError({ ...files, ...settingsFile('en, de') })).toMatch(
      /routes.yaml:2.*\/de is taken for a locale/,
    );
    const off = settingsFile('en, de', '  path_prefix: false\n  cookie: false');
    const { get } = await bootIn('', { ...files, ...off });
    expect(await get('/de/x', { cookie: 'locale=de; false=de' })).toMatchObject({
      body: 'en',
      headers: { vary: 'Accept-Language' },
    });
  });
});

describe('the caches', () => {
  const settings = { cache: { enabled: true, storage: 'memory' } };
  const labels = ({ headers }: any) => [headers['content-language'], headers.vary];

  it('keep a page for each locale, with its labels', async () => {
    const { get } = await bootIn('en, de, fr', SITE, { settings });
    for (const outcome of ['MISS', 'HIT']) {
      for (const [path, language, start, expected] of [
        ['/cached', 'de', 'Hallo / ', ['de', 'Accept-Language, Cookie']],
        ['/cached', 'en', 'Hello / ', ['en', 'Accept-Language, Cookie']],
        ['/de/cached', 'en', 'Hallo /de ', ['de', undefined]],
      ] as const) {
        const page = await get(path, { 'accept-language': language });
        expect([page.headers['x-cache'], page.body.slice(0, start.length), labels(page)]).toEqual([
          outcome,
          start,
          expected,
        ]);
      }
      // Its locale was chosen after the key was made.
      expect((await get('/late')).headers).toMatchObject({
        'x-cache': 'MISS',
        'content-language': 'fr',
      });
    }
    expect(labels(await get('/plain', GERMAN))).toEqual([undefined, undefined]);
  });

  it('keep a view for each locale, but none that tells the time', async () => {
    const { app, get } = await bootIn('en, de, fr', SITE, { settings });
    let hits = 0;
    app.events.addListener(CacheHit, () => void hits++);
    for (const _ of [1, 2]) {
      const view = await get('/view/hello', GERMAN);
      expect([view.body, ...labels(view)]).toEqual([
        'Hallo /plain',
        'de',
        'Accept-Language, Cookie',
      ]);
      expect((await get('/view/hello')).body).toBe('Hello /plain');
      expect((await get('/de/view/hello')).body).toBe('Hallo /de/plain');
      expect((await get('/view/clock')).body).toMatch(/years ago/);
    }
    expect(hits).toBe(3);
  });
});

it("jobs carry the locale, and mail uses its recipient's", async () => {
  const folder = appFolder({
    ...settingsFile('en, de, fr', '', 'translations, jobs, mail'),
    ...withController(
      'go: { route: /go, controller: TestController@go }',
      `async go({ app }) {
        const mail = { to: 'ann@example.com', subject: () => app.translations.t('hello'), view: 'hello' };
        for (const locale of [undefined, 'fr_CA', null]) await app.mail.send({ ...mail, locale });
        await app.jobs.enqueue((await import('../jobs/greet.js')).default, {});
        return app.translations.locale;
      }`,
    ),
    ...WORDS,
    'app/jobs/greet.js': `import { job } from 'neuron-mvc/jobs';
      export default job({ run: (_input, { app }) => app.mail.send({ to: 'bo@example.com', subject: 'Job', view: 'hello' }) });`,
    'views/mail/hello.text.eta': `<%= it.t('hello') %> <%= it.locale %> <%= it.urlHelper.goPath() %>`,
  });
  const settings = { system: { url: 'https://site.example' } };
  const { client, jobs, sentMail } = await bootForTest({ config: `${folder}/config`, settings });
  expect((await client.get('/de/go')).text).toBe('de');
  await jobs.run();
  expect((await sentMail()).map(({ subject, text }) => `${subject}: ${text}`).sort()).toEqual([
    'Bonjour: Bonjour fr https://site.example/fr/go',
    'Hallo: Hallo de https://site.example/de/go',
    'Hello: Hello en https://site.example/en/go',
    'Job: Hallo de https://site.example/de/go',
  ]);
});

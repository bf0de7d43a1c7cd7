import { FieldError, redirect } from 'neuron-mvc';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { controller } from '../../helpers/boot-app.ts';
import { findProgram } from '../../helpers/machine.ts';
import { hasRedis, startRedis } from '../../helpers/redis-server.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';
import { SOON, serveLive } from './live-app.ts';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');

const POLICY = `default-src 'none'; script-src 'self'; connect-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'`;
const FILES = {
  'config/routes.yaml': `routes:
  room: { route: /room, controller: RoomController@show }
  cached: { route: /cached, controller: RoomController@show, cache: 600 }
  say: { route: /say, method: POST, controller: RoomController@say, request: say, form: show }
  room_events: { route: /events, live: room, filters: [auth] }`,
  'config/requests/say.yaml': 'request: { properties: { text: { type: string } } }',
  'app/filters/auth.js': `import { redirect } from 'neuron-mvc';
    export default ({ session }) => (session.get('hasLeft') ? redirect('/room') : undefined);`,
  'app/controllers/room-controller.js': controller(
    'RoomController',
    `show() { return this.renderHtml(200, this.app.registry.require('room').show(), 'show'); }
     say(request) { return this.app.registry.require('room').say(request.dto.text); }`,
  ),
  'views/layouts/default.eta': '<!doctype html><link rel="icon" href="data:,"><%= it.content %>',
  'views/room/show.eta': `<h1><%= it.flash.notice %></h1><footer><%= it.lines.length %></footer>
    <section id="room">
      <% for (const line of it.lines) { %><p><%= line %></p><input name="reply-<%= line %>"><% } %>
      <%= it.form('say', { submit: 'Say' }) %>
      <input name="draft"><textarea name="notes"></textarea><input type="checkbox" name="tick">
      <select name="pick"><option>a</option><option>b</option></select>
      <input name="count" value="<%= it.lines.length %>"><details><summary>More</summary></details>
    </section>
    <%= it.live('room', 'room_events') %>`,
};

describe.skipIf(!executablePath)('a live page in Chromium', { timeout: 120_000 }, () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
  }, 120_000);
  afterAll(() => browser?.close());

  /** Instances that are given the same `lines` stand for hosts with one database. */
  async function serveRoom(live = {}, lines: string[] = []) {
    const setup = (app: any) => {
      app.registry.set('room', {
        show: () => ({ lines }),
        async say(text: string) {
          if (text === 'rude') throw new FieldError('text', 'Be polite.');
          await say(text);
          return redirect('/room');
        },
      });
      app.route({ route: '/flash' }, ({ session }: any) => session.flash('notice', 'Saved.'));
      app.route({ route: '/leave' }, ({ session }: any) => session.set('hasLeft', true));
    };
    const settings = { security: { content_security_policy: `${POLICY}; img-src data:` } };
    const { app, url } = await serveLive({ spread: 0.1, ...live }, FILES, { setup, settings });
    function say(line: string) {
      lines.unshift(line);
      return app.live.publish('room', line);
    }
    return { app, url, say };
  }

  async function visit(url: string, prepare?: (page: Page) => unknown) {
    const page = await (await browser.newContext()).newPage();
    onTestFinished(() => page.context().close());
    const seen = { fetches: [] as string[], streams: 0, loads: 0, errors: [] as string[] };
    page.on('request', (request) => {
      if (request.resourceType() === 'xhr') seen.fetches.push(request.headers()['neuron-live']!);
      if (request.resourceType() === 'eventsource') seen.streams++;
      if (request.isNavigationRequest()) seen.loads++;
    });
    page.on('pageerror', (error) => seen.errors.push(error.message));
    page.on('console', (message) => seen.errors.push(message.text()));
    await prepare?.(page);
    await page.goto(url);
    const lines = () => page.locator('#room > p').allInnerTexts();
    const shows = (...texts: string[]) => expect.poll(lines, SOON).toEqual(texts);
    const reconnects = (times: number, before = seen.streams) =>
      expect.poll(() => seen.streams, SOON).toBeGreaterThanOrEqual(before + times);
    return { page, seen, lines, shows, reconnects };
  }

  for (const driver of ['file', 'redis']) {
    it.skipIf(driver === 'redis' && !hasRedis)(
      `shows two browsers on two instances each other's lines through ${driver}, and keeps what is typed`,
      async () => {
        const live =
          driver === 'file'
            ? { path: tempFolder() }
            : { driver, redis_url: (await startRedis()).url };
        const lines = ['first'];
        const [a, b] = [await serveRoom(live, lines), await serveRoom(live, lines)];
        const [ann, bob] = [await visit(`${a.url}/room`), await visit(`${b.url}/room`)];
        const named = (name: string) => bob.page.locator(`[name=${name}]`);
        await named('reply-first').fill('a reply');
        await named('notes').fill('some notes');
        await named('tick').check();
        await named('pick').selectOption('b');
        await bob.page.getByText('More').click();
        await named('draft').fill('hllo');
        await named('draft').evaluate((input: any) => input.setSelectionRange(1, 1));

        await ann.page.getByLabel('Text').fill('<b>hi</b>');
        await ann.page.getByRole('button').click();
        await bob.shows('<b>hi</b>', 'first');
        await b.say('third');
        for (const each of [ann, bob]) await each.shows('third', '<b>hi</b>', 'first');

        await bob.page.keyboard.type('e');
        const names = ['reply-first', 'reply-third', 'notes', 'pick', 'draft', 'count'];
        const values = await Promise.all(names.map((name) => named(name).inputValue()));
        expect(values).toEqual(['a reply', '', 'some notes', 'b', 'hello', '3']);
        expect(await named('tick').isChecked()).toBe(true);
        expect(await bob.page.locator('details[open]').count()).toBe(1);
        expect(await bob.page.locator('footer').innerText()).toBe('1');
        expect(bob.seen).toMatchObject({ errors: [], loads: 1 });
      },
    );
  }

  it('makes one fetch of many events, retries a failed one, and leaves the flash', async () => {
    const { url, say } = await serveRoom();
    const { page, seen, lines } = await visit(`${url}/room`, (page) =>
      page.route(
        /events/,
        async (route) => {
          for (let n = 0; n < 50; n++) await say(`line${n}`);
          await page.request.get(`${url}/flash`);
          await page.route('**/room', (fetch) => fetch.fulfill({ status: 502 }), { times: 1 });
          await route.continue();
        },
        { times: 1 },
      ),
    );
    await expect.poll(lines, SOON).toHaveLength(50);
    expect(seen.fetches.length).toBeLessThan(5);
    await page.reload();
    expect(await page.locator('h1').innerText()).toBe('Saved.');
  });

  it.each([
    ['inside', 5, ['refresh', 'uncached']],
    ['past', 1, ['uncached']],
  ])('brings a cached page %s the window up to date, once', async (_, keep, fetches) => {
    const { url, say } = await serveRoom({ keep, recheck: 0.2 });
    const outcome = async () => (await fetch(`${url}/cached`)).headers.get('x-cache');
    await expect.poll(outcome, SOON).toBe('HIT');
    await say('one');
    await say('two');
    const { seen, shows, reconnects } = await visit(`${url}/cached`);
    await shows('two', 'one');
    await reconnects(4);
    expect(seen).toMatchObject({ fetches, loads: 1 });
  });

  it('keeps a form that was shown again, with its error', async () => {
    const { url, say } = await serveRoom();
    const { page, shows } = await visit(`${url}/room`);
    await page.getByLabel('Text').fill('rude');
    await page.getByRole('button').click();
    await page.getByText('Be polite.').first().waitFor();
    await say('news');
    await shows('news');
    expect(await page.getByLabel('Text').inputValue()).toBe('rude');
    expect(await page.locator('form').innerText()).toContain('Be polite.');
  });

  it('stops for a viewer whose cookie changes, and catches up when let in again', async () => {
    const { url, say } = await serveRoom({ recheck: 0.2 });
    const { page, lines, shows, reconnects } = await visit(`${url}/room`);
    await page.evaluate(`addEventListener('live:interrupted', () => { document.title = 'off'; })`);
    await page.request.get(`${url}/leave`);
    await expect.poll(() => page.title(), SOON).toBe('off');
    await say('secret');
    await reconnects(1);
    expect(await lines()).toEqual([]);
    await page.context().clearCookies();
    await shows('secret');
  });

  it('holds no connection while its tab is hidden', async () => {
    const { url, say } = await serveRoom({ max_streams: 1 });
    const { page, shows } = await visit(`${url}/room`);
    const hide = (value: boolean) =>
      page.evaluate(`Object.defineProperty(document, 'hidden', { value: ${value}, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'))`);
    const room = async () => (await fetch(`${url}/events`, { method: 'HEAD' })).status;
    await say('one');
    await shows('one');
    expect(await room()).toBe(503);
    await hide(true);
    await expect.poll(room, SOON).toBe(200);
    await say('two');
    await hide(false);
    await shows('two', 'one');
  });

  it('gives a plain EventSource each event once and in order, across reconnects', async () => {
    const { app, url } = await serveRoom({ recheck: 0.1 });
    const { page, reconnects } = await visit(`${url}/room`, (page) =>
      page.route(/live\.js/, (route) => route.abort()),
    );
    await page.evaluate(`window.got = [];
      new EventSource('/events?cursor=${app.live.cursor()}').onmessage = ({ data }) => got.push(JSON.parse(data))`);
    const sent: number[] = [];
    const timer = setInterval(() => app.live.publish('room', sent.push(sent.length + 1)), 10);
    await reconnects(5).finally(() => clearInterval(timer));
    await expect.poll(() => page.evaluate('got'), SOON).toEqual(sent);
  });
});

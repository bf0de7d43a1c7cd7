import { expect, it } from 'vitest';
import { bootApp } from '../helpers/boot-app.ts';

async function open(call: string, files = {}) {
  const app = await bootApp({
    'config/routes.yaml': 'routes: { list: { route: /list, view: list } }',
    'views/list.eta': `<%= it.pagination(${call}) %>`,
    ...files,
  });
  return async (url = '/list') => (await app.inject(url)).body;
}

it.each([
  [1, 0, ''],
  [1, 1, ''],
  [1, 3, '[1] 2 3 Next'],
  [5, 9, 'Previous 1 2 3 4 [5] 6 7 8 9 Next'],
  [10, 1e9, 'Previous 1 … 8 9 [10] 11 12 … 1000000000 Next'],
  [20, 20, 'Previous 1 … 18 19 [20]'],
  [99, 2, 'Previous 1 2'],
])('shows page %i of %i as %j', async (page, pages, expected) => {
  const body = await (await open(JSON.stringify({ page, pages })))();
  const text = body.replace(/aria-current="page">(\d+)/, '>[$1]').replace(/(?:<.*?>)+/g, ' ');
  expect(text.trim()).toBe(expected);
});

it('keeps the rest of the query, for each request', async () => {
  const get = await open("{ page: 2, pages: 3 }, { parameter: 'p', next: 'Older' }");
  const body = await get("/list?tag=a&p=2&tag=b%26c&%70=7&q='");
  expect(body).toMatch(/href="\/list\?tag=a&amp;tag=b%26c&amp;q=(?:&#39;|%27)" rel="prev"/);
  expect(body).toContain('&amp;p=3" rel="next">Older<');
  expect(await get('/list?p=2')).toContain('href="/list" rel="prev"');
});

it("uses the application's markup", async () => {
  const own = { 'views/helpers/pagination.eta': '<%= it.next %> <%= it.links.length %>' };
  expect(await (await open('{ page: 1, pages: 2 }', own))()).toBe('/list?page=2 2');
});

it('links the pages on either side of a cursor page', async () => {
  const get = await open("{ previousCursor: 'p', nextCursor: 'n&1' }");
  const body = await get('/list?cursor=old&tag=a');
  expect(body).toContain('href="/list?tag=a&amp;cursor=p" rel="prev"');
  expect(body).toContain('href="/list?tag=a&amp;cursor=n%261" rel="next"');
  expect(await (await open('{ previousCursor: null, nextCursor: null }'))()).toBe('');
});

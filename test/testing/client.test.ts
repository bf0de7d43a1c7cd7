import { HttpResponse, type Request, redirect } from 'neuron-mvc';
import { expect, test } from 'vitest';
import { bootFiles } from './test-app.ts';

function serving(actions: Record<string, (request: Request) => unknown>) {
  return bootFiles(
    {},
    {
      setup(app) {
        for (const [route, action] of Object.entries(actions)) {
          app.route({ route, method: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] }, action);
        }
      },
    },
  );
}

const echo = ({ method, query, body, headers }: Request) => ({ method, query, body, headers });

test.for(['post', 'put', 'patch', 'delete'] as const)(
  '%s sends JSON, and asks for it',
  async (verb) => {
    const { client } = await serving({ '/': echo });

    const response = await client[verb]('/', { json: { tags: ['é'] } });

    expect(response.json()).toMatchObject({
      method: verb.toUpperCase(),
      body: { tags: ['é'] },
      headers: { accept: 'application/json' },
    });
  },
);

test('sends forms and queries as a browser does', async () => {
  const { client } = await serving({ '/': echo });
  const values = {
    a: 'x & y',
    tags: ['one'],
    rows: [{ n: 1, on: true }],
    no: null,
    at: new Date(0),
  };
  const decoded = {
    a: 'x & y',
    tags: ['one'],
    rows: [{ n: '1', on: 'true' }],
    no: '',
    at: '1970-01-01T00:00:00.000Z',
  };

  const response = await client.post('/?first=1', { form: values, query: values });

  expect(response.json()).toMatchObject({
    body: decoded,
    query: { first: '1', ...decoded },
    headers: { accept: expect.stringContaining('text/html') },
  });
});

test('uploads files among the fields', async () => {
  const { client } = await serving({
    '/': async ({ body }: any) => [
      body.title,
      body.files[1].name,
      [...(await body.files[1].bytes())],
    ],
  });
  const files = [new File(['a'], 'a.txt'), new File([new Uint8Array([0, 255, 13])], 'bïn.dat')];

  const response = await client.post('/', { form: { title: 'Two', files } });

  expect(response.json()).toEqual(['Two', 'bïn.dat', [0, 255, 13]]);
});

test("sends a raw body, and a request's headers over the client's", async () => {
  const { client } = await serving({ '/': echo });
  Object.assign(client.headers, { 'X-Key': 'client', 'X-Other': 'kept' });

  const headers = { 'Content-Type': 'text/plain', 'x-key': 'request' };
  const response = await client.post('/', { body: 'Raw', headers });

  expect(response.json()).toMatchObject({
    body: 'Raw',
    headers: { 'x-key': 'request', 'x-other': 'kept' },
  });
});

test('keeps cookies by path until they end, for each visitor apart', async () => {
  const { client, newClient } = await serving({
    '/set': () =>
      new HttpResponse(204).cookie('all', 'a b;é').cookie('admin', '1', { path: '/admin' }),
    '/clear': () => new HttpResponse(204).clearCookie('all'),
    '/*rest': ({ cookies }) => ({ ...cookies }),
  });

  await client.get('/set');

  expect((await client.get('/admin/x')).json()).toEqual({ all: 'a b;é', admin: '1' });
  expect((await client.get('/administrator')).json()).toEqual({ all: 'a b;é' });
  expect((await newClient().get('/admin')).json()).toEqual({});
  await client.get('/clear');
  expect(client.cookies).toEqual({ admin: '1' });
});

test('signs in as a user, with a session that goes on', async () => {
  const { client, newClient } = await serving({
    '/flash': ({ session }) => session.flash('notice', 'Hello'),
    '/': ({ session }) => ({ id: session.get('userId'), ...session.flash() }),
  });

  await client.signIn({ id: 7 });
  await client.get('/flash');

  expect((await client.get('/')).json()).toEqual({ id: 7, notice: 'Hello' });
  expect((await newClient().get('/')).json()).toEqual({});
  await expect(client.signIn({ id: undefined })).rejects.toThrow('a user that is stored');
});

test('follows a redirect within the application, and says what else is wrong', async () => {
  const { client } = await serving({
    '/a/old': () => redirect('new?x=1'),
    '/a/new': ({ method, url }) => `${method} ${url}`,
    '/away': () => redirect('https://example.org/'),
  });

  const page = await (await client.post('/a/old')).follow();

  expect(page.bytes.toString()).toBe('GET /a/new?x=1');
  expect(() => page.json()).toThrow('not JSON. Its status is 200, and it starts with: GET');
  await expect(page.follow()).rejects.toThrow('no Location');
  await expect((await client.get('/away')).follow()).rejects.toThrow('leaves the application');
  await expect(client.post('/', { json: 1, form: {} })).rejects.toThrow('one body');
});

test('refuses an option that it would not send', async () => {
  const { client } = await serving({ '/': echo });

  await expect(client.post('/', { title: 'Hello' } as never)).rejects.toThrow(
    'no option "title". Put the values to send under form, json or query.',
  );
  await expect(client.get('/', { header: {} } as never)).rejects.toThrow('Did you mean "headers"?');
});

test('takes two leading slashes as a path', async () => {
  const { client } = await serving({ '/a': echo });

  expect((await client.get('//')).status).toBe(404);
});

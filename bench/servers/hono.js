import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { etaPage, host, port, rows, securityHeaders, userOf, zodSignUp } from './work.js';

const table = await etaPage('table');
const schema = await zodSignUp();
// A plain object of headers keeps the Node adapter on its fast path.
const reply = (type, body, status = 200) =>
  new Response(body, {
    status,
    headers: { ...securityHeaders, 'content-type': `${type}; charset=utf-8` },
  });
const json = (value, status) => reply('application/json', JSON.stringify(value), status);

const app = new Hono();
app.get('/users/:id', (context) => json(userOf(context.req.param('id'))));
app.post('/users', async (context) => {
  const { data, error } = schema.safeParse(await context.req.json());
  return error ? json(error.issues, 400) : json(data);
});
app.get('/table', () => reply('text/html', table({ title: 'Customers', rows })));

serve({ fetch: app.fetch, hostname: host, port });

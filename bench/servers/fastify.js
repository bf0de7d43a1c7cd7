import Fastify from 'fastify';
import { byMessage, etaPage, host, port, rows, securityHeaders, userOf } from './work.js';

const HTML = 'text/html; charset=utf-8';
const table = await etaPage('table');
const text = { type: 'string' };
const object = (properties) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});
const body = object({
  name: { ...text, minLength: 3, maxLength: 50 },
  email: { ...text, format: 'email' },
  age: { type: 'integer', minimum: 18 },
  tags: { type: 'array', items: text },
  address: object({ city: text, zip: { ...text, pattern: '^\\d{5}$' } }),
});

const app = Fastify();
app.addHook('onRequest', (_request, reply, done) => {
  reply.headers(securityHeaders);
  done();
});
app.get('/users/:id', (request) => userOf(request.params.id));
app.post('/users', { schema: { body } }, (request) => request.body);
app.get('/table', (_request, reply) => {
  reply.type(HTML).send(table({ title: 'Customers', rows }));
});

if (process.env.SQLITE_FILE) {
  const { default: Sqlite } = await import('better-sqlite3');
  const all = new Sqlite(process.env.SQLITE_FILE).prepare('select id, message from fortunes');
  const page = await etaPage('fortunes');
  app.get('/fortunes', (_request, reply) => {
    reply.type(HTML).send(page({ fortunes: all.all().sort(byMessage) }));
  });
}

await app.listen({ host, port });

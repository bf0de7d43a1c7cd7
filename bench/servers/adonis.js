// An AdonisJS application in one file, with only the providers and middleware that the work needs.
import 'reflect-metadata';
import { defineConfig as bodyParser } from '@adonisjs/core/bodyparser';
import { IgnitorFactory } from '@adonisjs/core/factories';
import vine from '@vinejs/vine';
import { host, port, rows, securityHeaders, userOf } from './work.js';

const TABLE = `<!doctype html><html lang="en"><title>Benchmark</title><body><h1>{{ title }}</h1><table>
@each(row in rows)~
<tr><td>{{ row.id }}</td><td>{{ row.name }}</td><td>{{ row.email }}</td><td>{{ row.city }}</td><td>{{ row.total }}</td></tr>
@end~
</table></body></html>`;

const validator = vine.create({
  name: vine.string().minLength(3).maxLength(50),
  email: vine.string().email(),
  age: vine.number().withoutDecimals().min(18),
  tags: vine.array(vine.string()),
  address: vine.object({ city: vine.string(), zip: vine.string().regex(/^\d{5}$/) }),
});

class BenchController {
  user({ params }) {
    return userOf(params.id);
  }

  signUp({ request }) {
    return request.validateUsing(validator);
  }

  table({ view }) {
    return view.render('table', { title: 'Customers', rows });
  }
}

class SecurityHeaders {
  handle({ response }, next) {
    for (const name in securityHeaders) response.header(name, securityHeaders[name]);
    return next();
  }
}

async function declareRoutes(app) {
  const { default: edge } = await import('edge.js');
  edge.registerTemplate('table', { template: TABLE });
  const router = await app.container.make('router');
  router.use([
    async () => ({ default: SecurityHeaders }),
    () => import('@adonisjs/core/bodyparser_middleware'),
  ]);
  router.get('/users/:id', [BenchController, 'user']);
  router.post('/users', [BenchController, 'signUp']);
  router.get('/table', [BenchController, 'table']);
}

Object.assign(process.env, { HOST: host, PORT: port });
const providers = ['vinejs', 'edge'].map(
  (name) => () => import(`@adonisjs/core/providers/${name}_provider`),
);
await new IgnitorFactory()
  .withCoreConfig()
  .withCoreProviders()
  .merge({ config: { bodyparser: bodyParser({}) }, rcFileContents: { providers } })
  .preload(declareRoutes)
  .create(new URL('.', import.meta.url))
  .httpServer()
  .start();

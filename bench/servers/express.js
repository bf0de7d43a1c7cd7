import express from 'express';
import { etaPage, host, port, rows, securityHeaders, userOf, zodSignUp } from './work.js';

const table = await etaPage('table');
const schema = await zodSignUp();

const app = express().disable('x-powered-by').disable('etag');
app.use((_request, response, next) => {
  response.set(securityHeaders);
  next();
});
app.get('/users/:id', (request, response) => response.json(userOf(request.params.id)));
app.post('/users', express.json(), (request, response) => {
  const { data, error } = schema.safeParse(request.body);
  response.status(error ? 400 : 200).json(data ?? error.issues);
});
app.get('/table', (_request, response) => response.send(table({ title: 'Customers', rows })));
app.listen(port, host);

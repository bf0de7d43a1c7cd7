// The ceiling: no router, no validation, and a page that is rendered once.
import { createServer } from 'node:http';
import { etaPage, host, port, rows, securityHeaders, userOf } from './work.js';

const page = Buffer.from((await etaPage('table'))({ title: 'Customers', rows }));

function send(response, type, body) {
  response.writeHead(200, {
    ...securityHeaders,
    'content-type': `${type}; charset=utf-8`,
    'content-length': Buffer.byteLength(body),
  });
  response.end(body);
}

createServer((request, response) => {
  if (request.url === '/table') return send(response, 'text/html', page);
  const json = (value) => send(response, 'application/json', JSON.stringify(value));
  if (request.method === 'GET') return json(userOf(request.url.slice('/users/'.length)));
  const chunks = [];
  request.on('data', (chunk) => chunks.push(chunk));
  request.on('end', () => json(JSON.parse(Buffer.concat(chunks))));
}).listen(port, host);

// Checks that ten times the input costs about ten times the time, and prints a Markdown table.
// Usage: npm run build && node bench/scaling.js
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boot, dto, field } from 'neuron-mvc';

const ROUNDS = 5;
/** Long enough that small input pays its share of garbage collection too. */
const ROUND_MS = 60;
/** Quadratic work gives 100. The collector and the processor's caches give some room above 10. */
const WORST_RATIO = 35;

const FILES = {
  'config/neuron.yaml': 'requests: { max_errors: 100000 }\nviews: { markdown_max_time: 60000 }',
  'config/requests/numbers.yaml': 'properties: { list: { type: array, items: { type: integer } } }',
  'views/markdown.eta': '<%= markdown(it.text) %>',
  'views/text.eta': '<%= it.text %>',
};

const folder = mkdtempSync(join(tmpdir(), 'neuron-scaling-'));
for (const [name, text] of Object.entries(FILES)) {
  mkdirSync(join(folder, name, '..'), { recursive: true });
  writeFileSync(join(folder, name), text);
}
const app = await boot(join(folder, 'config'), {
  env: {},
  setup(app) {
    const echo = ({ body }) => body;
    app.route({ route: '/read', method: 'POST' }, () => undefined);
    app.route({ route: '/guarded', method: 'POST', request: 'numbers' }, () => undefined);
    app.route({ route: '/xml', method: 'POST', response: 'xml' }, echo);
    app.route({ route: '/markdown', method: 'POST', view: 'markdown' }, echo);
    app.route({ route: '/text', method: 'POST', view: 'text' }, echo);
  },
});

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const rows = (count) => times(count, (id) => ({ id, name: `Ada <${id}>`, tags: ['a', 'b'] }));
const part = (name, value, more = '') =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${value}\r\n`;

/** Gives a function that sends the request, and fails unless the answer is the expected one. */
function post(url, body, { type = 'application/json', status = 204, holds = '' } = {}) {
  const payload = typeof body === 'string' ? body : JSON.stringify(body);
  return async () => {
    const headers = { 'content-type': type };
    const response = await app.inject({ method: 'POST', url, payload, headers });
    assert.equal(response.statusCode, status);
    assert.ok(response.rawPayload.includes(holds));
  };
}

const FORM = { type: 'application/x-www-form-urlencoded' };
const MULTIPART = { type: 'multipart/form-data; boundary=b' };
const PROSE = '## Title\n\nSome *words*, `code` and a [link](/a).\n\n- one\n- two\n\n';
// A new text each time, because the outcome of a slow one is remembered.
const freshProse = (sections) => PROSE.repeat(sections) + performance.now();
const rendered = (holds) => ({ status: 200, holds });

// biome-ignore format: a table
const REQUESTS = [
  ['JSON body', 2000, 'rows', (n) => post('/read', rows(n))],
  ['Guarded list', 9000, 'items', (n) => post('/guarded', { list: times(n, String) })],
  ['URL-encoded form', 900, 'fields', (n) => post('/read', times(n, (i) => `a[${i}][b]=%C3%A9`).join('&'), FORM)],
  ['Multipart form', 300, 'fields', (n) => post('/read', `${times(n, (i) => part(`a${i}`, i)).join('')}--b--`, MULTIPART)],
  ['Upload', 1_000_000, 'bytes', (n) => post('/read', `${part('a', 'x'.repeat(n), '; filename="a"')}--b--`, MULTIPART)],
  ['Error list', 1000, 'errors', (n) => post('/guarded', { list: times(n, () => 'x') }, { status: 400, holds: `list.${n - 1}` })],
  ['Escaped HTML', 20_000, 'tags', (n) => post('/text', { text: '<b>a'.repeat(n) }, rendered('&lt;b'))],
  ['Markdown', 100, 'sections', (n) => () => post('/markdown', { text: freshProse(n) }, rendered('<em>'))()],
  ['XML', 500, 'rows', (n) => post('/xml', rows(n), rendered(`<id>${n - 1}</id>`))],
];

/** Each nearly fits some format, and fails at its end, where a pattern would start to backtrack. */
// biome-ignore format: a table
const NEAR_MISSES = [
  ['', 'a'], ['', '1'], ['', '1 '], ['', '1,'], ['', 'a.'], ['a@', 'a-'], ['', ':'], ['+', '1-'],
  ['1.', '0'], ['http://', 'é'], ['http://a/', '%'], ['2024-01-15T10:30:00.', '1'],
  ['data:image/png;base64,', 'AAAA'],
];
const NOT_FORMATS = ['string', 'any', 'enum', 'instanceOf', 'object', 'dto', 'file'];
const FORMATS = Object.keys(field)
  .filter((name) => !NOT_FORMATS.includes(name))
  .map((name) => {
    const Holder = dto({ value: field[name]() });
    const prepare = (length) => {
      const texts = NEAR_MISSES.map(([start, unit]) => `${start.padEnd(length, unit)}\n`);
      return () => {
        for (const value of texts) assert.equal(Holder.safeFrom({ value }).ok, false);
      };
    };
    return [`\`field.${name}()\``, 20_000, 'characters', prepare];
  });

/** The median processor time of a call, which other work on the machine adds little to. */
async function milliseconds(work) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [started, before] = [performance.now(), process.cpuUsage()];
    let calls = 0;
    for (; calls === 0 || performance.now() - started < ROUND_MS; calls++) await work();
    const { user, system } = process.cpuUsage(before);
    rounds.push((user + system) / 1000 / calls);
  }
  return rounds.sort((a, b) => a - b)[Math.floor(ROUNDS / 2)];
}

try {
  console.log('| Work | Input | ms | ms for ten times as much | Ratio |\n|---|---|--:|--:|--:|');
  for (const [name, size, unit, prepare] of [...REQUESTS, ...FORMATS]) {
    // The larger comes first, and so warms the code up for the smaller.
    const large = await milliseconds(prepare(size * 10));
    const small = await milliseconds(prepare(size));
    const figures = [small.toFixed(2), large.toFixed(2), (large / small).toFixed(1)];
    console.log(`| ${name} | ${size.toLocaleString('en')} ${unit} | ${figures.join(' | ')} |`);
    if (large / small > WORST_RATIO) process.exitCode = 1;
  }
} finally {
  await app.close();
  rmSync(folder, { recursive: true });
}

import { expect, it } from 'vitest';
import { bootApp, bootError, closeAndReadLog } from '../helpers/boot-app.ts';
import { load } from './load.ts';

it('warns of a name in lower case in .env', async () => {
  const app = await bootApp({ '.env': 'port=3001\ncache_ttl=5\nCACHE_ENABLED=no\n' });
  expect((await closeAndReadLog(app)).map(({ msg }) => msg)).toEqual([
    expect.stringContaining('.env:1  port sets nothing. Did you mean PORT?'),
    expect.stringContaining('.env:2  cache_ttl sets nothing. Did you mean CACHE_TTL?'),
  ]);
});

it.each([
  ['routes:\n  a:\n    route:\u00a0/a/{id}\n    view: a\n', ':3:5  a no-break space follows'],
  ['```yaml\nroutes:\n  a: 1\n```\n', ':1:1  this line is a Markdown code fence'],
])('names what came along with pasted YAML: %#', async (routes, message) => {
  expect(await bootError({ 'config/routes.yaml': routes })).toContain(message);
});

it('reads a null in .version.json as absent', async () => {
  const app = await bootApp({ '.version.json': '{ "major": 1, "minor": null, "patch": 3 }' });
  expect(app.version).toBe('1.0.3');
});

it.each([
  'system:\n  timezone:\u00a0UTC\n',
  'system:\n  timezone:\u00a0UTC\n  environment: test\n',
  'system:\n  timezone:\u202fUTC\nserver:\n  port: 1\n',
])('blames a no-break space on its own line: %j', (yaml) => {
  expect(load(yaml).errors).toEqual([expect.stringContaining(':2:3  a no-break space follows')]);
});

it('leaves a no-break space in text alone', () => {
  const { settings, errors } = load('shop:\n  note: |\n    Open:\u00a0daily\n');
  expect([errors, settings.get('shop', 'note')]).toEqual([[], 'Open:\u00a0daily\n']);
});

it('keeps as text what a number would round, wherever it is written', () => {
  const id = '123456789012.9876543210987';
  const env = {
    SHOP_CLIENT_ID: id,
    SHOP_RATE: '0.50',
    SHOP_TINY: '0.0000001',
    SHOP_SERIAL: '12345678901234567891',
    SHOP_COUNT: '1234567890123456',
  };
  const { settings } = load(`shop: { serial: 1, count: 1, in_file: ${id} }`, env);
  const keys = ['client_id', 'in_file', 'rate', 'tiny', 'serial', 'count'];
  expect(keys.map((key) => settings.get('shop', key))).toEqual([
    id,
    id,
    0.5,
    1e-7,
    env.SHOP_SERIAL,
    1234567890123456,
  ]);
});

it("ignores the variables that Kubernetes sets for a service's port", () => {
  const link = 'tcp://10.0.0.1:5432';
  const env = {
    DATABASE_URL: 'sqlite:a.db',
    DATABASE_PORT: link,
    SERVER_PORT: link,
    PORT: '8080',
    SHOP_PORT: link,
  };
  const { settings, errors } = load('shop: { port: 25 }', env);
  expect([errors, settings.get('server', 'port'), settings.get('shop', 'port')]).toEqual([
    [],
    8080,
    25,
  ]);
  expect(load('', { DATABASE_PORT: 'soon' }).errors).toHaveLength(1);
});

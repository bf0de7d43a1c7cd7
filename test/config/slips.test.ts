import { expect, it } from 'vitest';
import { bootApp, bootError, closeAndReadLog } from '../helpers/boot-app.ts';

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

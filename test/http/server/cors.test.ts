import { describe, expect, it } from 'vitest';
import { bootApp, bootError, withController } from '../../helpers/boot-app.ts';

const FILES = withController(
  'a: { route: /a, method: [GET, PUT], controller: TestController@show, filter: deny }',
  'show() {}',
  {
    'config/neuron.yaml': 'cors: { origins: [https://app.test], credentials: true }',
    'app/filters/deny.js': `import { Unauthorized } from 'neuron-mvc'; export default () => { throw new Unauthorized(); };`,
  },
);

describe('CORS', () => {
  const preflight = (origin: string) =>
    ({
      method: 'OPTIONS',
      url: '/a',
      headers: { origin, 'access-control-request-method': 'PUT' },
    }) as const;

  it('answers a preflight before any filter, for the listed origins only', async () => {
    const app = await bootApp(FILES);
    expect(await app.inject(preflight('https://app.test'))).toMatchObject({
      statusCode: 204,
      headers: {
        'access-control-allow-origin': 'https://app.test',
        'access-control-allow-credentials': 'true',
        'access-control-allow-methods': expect.stringContaining('PUT'),
      },
    });
    expect((await app.inject(preflight('https://other.test'))).headers).not.toHaveProperty(
      'access-control-allow-origin',
    );
  });

  it.each([
    ['[]', 'authorization'],
    ['[x-api-key]', 'x-api-key'],
  ])('with headers: %s, answers a preflight for authorization with %s', async (listed, allowed) => {
    const settings = `cors: { origins: [https://app.test], headers: ${listed} }`;
    const app = await bootApp({ ...FILES, 'config/neuron.yaml': settings });
    const request = preflight('https://app.test');
    const headers = { ...request.headers, 'access-control-request-headers': 'authorization' };
    const response = await app.inject({ ...request, headers });
    expect(response.headers['access-control-allow-headers']).toBe(allowed);
  });

  it('lets a script read an error, and leaves plain OPTIONS to the table', async () => {
    const app = await bootApp(FILES);
    const refused = await app.inject({ url: '/a', headers: { origin: 'https://app.test' } });
    expect(refused).toMatchObject({
      statusCode: 401,
      headers: { 'access-control-allow-origin': 'https://app.test', vary: 'Accept, Origin' },
    });
    expect((await app.inject({ method: 'OPTIONS', url: '/a' })).headers.allow).toBe(
      'GET, HEAD, PUT, OPTIONS',
    );
  });

  it('refuses credentials for every origin', async () => {
    expect(
      await bootError({ 'config/neuron.yaml': 'cors: { origins: "*", credentials: true }' }),
    ).toContain('cors.credentials');
  });
});

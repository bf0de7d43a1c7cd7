import { expect, it } from 'vitest';
import { bootApp, closeAndReadLog } from '../../helpers/boot-app.ts';

const withOrigins = (origins: string[]) =>
  bootApp(
    {},
    {
      settings: { cors: { origins } },
      setup: (app) => app.route({ route: '/pay', method: 'POST' }, () => 'paid'),
    },
  );

it('admits under * only a write that certainly needed a preflight', async () => {
  const app = await withOrigins(['*']);
  const cases: [string, string | undefined, number][] = [
    ['text/ping', undefined, 403],
    ['text/ping', 'no-cors', 403],
    ['application/csp-report', 'no-cors', 403],
    ['application/reports+json', undefined, 403],
    ['application/x-next-exception', undefined, 403],
    ['application/json', 'no-cors', 403],
    ['text/plain', 'cors', 403],
    ['application/json', undefined, 200],
    ['application/vnd.api+json', undefined, 200],
    ['application/x-protobuf', 'cors', 200],
  ];
  for (const [type, mode, status] of cases) {
    const headers = {
      origin: 'https://other.example',
      'content-type': type,
      ...(mode && { 'sec-fetch-mode': mode }),
    };
    const { statusCode } = await app.inject({
      method: 'POST',
      url: '/pay',
      headers,
      payload: '{}',
    });
    expect([type, mode, statusCode]).toEqual([type, mode, status]);
  }
});

it('matches subdomains and other spellings of an origin, and warns of one that cannot match', async () => {
  const useless = ['site.example', 'https://site.example/app', 'http://localhost:*'];
  const app = await withOrigins([
    'https://*.site.example',
    'HTTPS://Shop.example:443/',
    ...useless,
  ]);
  const answerTo = async (origin: string) => {
    const { statusCode, headers } = await app.inject({
      method: 'POST',
      url: '/pay',
      headers: { origin },
    });
    return [statusCode, headers['access-control-allow-origin']];
  };
  for (const origin of [
    'https://a.site.example',
    'https://a.b.site.example',
    'https://shop.example',
  ]) {
    expect(await answerTo(origin)).toEqual([200, origin]);
  }
  for (const origin of [
    'https://site.example',
    'https://asite.example',
    'http://a.site.example',
    'https://a.site.example.other.example',
    'https://a.site.example:8443',
  ]) {
    expect(await answerTo(origin)).toEqual([403, undefined]);
  }
  expect((await closeAndReadLog(app)).map(({ msg }) => msg)).toEqual(
    useless.map((origin) => expect.stringContaining(`"${origin}", which no browser sends`)),
  );
});

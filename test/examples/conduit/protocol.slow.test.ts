import { SignJWT, UnsecuredJWT } from 'jose';
import { describe, expect, it } from 'vitest';
import { clientOf, PASSWORD, refusal } from './client.ts';
import { serveConduit } from './serve.ts';

const SECRET = 'a secret of thirty-two characters';

describe('Conduit tokens and errors', () => {
  const site = serveConduit('sqlite', { CONDUIT_TOKEN_SECRET: SECRET });
  const sign = (sub: string, secret: string, expiry: string) =>
    new SignJWT({ sub })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime(expiry)
      .sign(Buffer.from(secret));

  it.each([
    ['get', '/user'],
    ['put', '/user'],
    ['post', '/profiles/ada/follow'],
    ['delete', '/profiles/ada/follow'],
    ['get', '/articles/feed'],
    ['post', '/articles'],
    ['put', '/articles/tides'],
    ['delete', '/articles/tides'],
    ['post', '/articles/tides/favorite'],
    ['delete', '/articles/tides/favorite'],
    ['post', '/articles/tides/comments'],
    ['delete', '/articles/tides/comments/1'],
  ] as const)('asks for a token before anything else: %s %s', async (method, path) => {
    const answer = await site.guest[method](path);
    expect(answer).toMatchObject(refusal(401, 'token', 'is missing'));
    expect(answer.headers.get('www-authenticate')).toBe('Token');
  });

  it('takes only a live token of its own secret, for a user who exists', async () => {
    const good = clientOf(site.origin, await sign('1', SECRET, '1 minute'));
    expect((await good.get('/user')).status).toBe(200);
    for (const token of [
      await sign('1', SECRET.toUpperCase(), '1 minute'),
      await sign('1', SECRET, '1 minute ago'),
      await sign('99', SECRET, '1 minute'),
      new UnsecuredJWT({ sub: '1' }).encode(),
      'not a token',
      'a.b.c',
    ]) {
      for (const path of ['/user', '/articles']) {
        const answer = await clientOf(site.origin, token).get(path);
        expect(answer).toMatchObject(refusal(401, 'token', 'is invalid'));
      }
    }
  });

  it('issues tokens for thirty days', () => {
    const { iat, exp } = JSON.parse(
      Buffer.from(site.ada.token.split('.')[1]!, 'base64url').toString(),
    );
    expect(Math.round((exp - iat) / 86_400)).toBe(30);
  });

  it("gives the framework's own refusals the same shape, in a browser too", async () => {
    const { guest } = site;
    const told = (status: number, pattern: RegExp) => ({
      status,
      body: { errors: { body: [expect.stringMatching(pattern)] } },
    });
    expect(await guest.post('/users', '{"user":')).toMatchObject(told(400, /JSON/));
    expect(await guest.post('/users')).toMatchObject(refusal(422, 'user', "can't be blank"));
    expect(await guest.post('/users', { user: 7 })).toMatchObject(
      refusal(422, 'user', 'must be an object'),
    );
    expect(await guest.delete('/tags')).toMatchObject(told(405, /\w/));
    const browser = { accept: 'text/html' };
    expect(await guest.get('/nothing', undefined, browser)).toMatchObject(told(404, /\w/));
    expect(await guest.get('/user', undefined, browser)).toMatchObject(told(401, /is missing/));
  });

  it('serves a front end on another origin', async () => {
    const origin = 'https://front.example';
    const preflight = await fetch(`${site.origin}/api/user`, {
      method: 'OPTIONS',
      headers: {
        origin,
        'access-control-request-method': 'PUT',
        'access-control-request-headers': 'authorization',
      },
    });
    expect(preflight.headers.get('access-control-allow-headers')).toBe('authorization');
    const crossSite = { origin, 'sec-fetch-site': 'cross-site' };
    const { status, headers } = await site.ada.put('/user', { user: { bio: 'Far' } }, crossSite);
    expect([status, headers.get('access-control-allow-origin')]).toEqual([200, '*']);
  });
});

describe('Conduit with a broken database', () => {
  const site = serveConduit('sqlite');

  it('answers 500 in the same shape, and keeps the cause to the log', async () => {
    site.app.fastify.log.level = 'silent';
    await site.app.database.kysely.schema.dropTable('article_tag').execute();
    const { status, body } = await site.guest.get('/tags');
    const message = /^Internal Server Error\. The log has the cause, under (?!undefined)\S+\.$/;
    expect([status, body]).toEqual([500, { errors: { body: [expect.stringMatching(message)] } }]);
  });
});

describe('Conduit under version 2 of the contract', () => {
  const site = serveConduit('sqlite', { CONDUIT_CONTRACT: '2' });

  it('answers a new comment with 201', async () => {
    const { slug } = await site.ada.publish();
    const answer = await site.bob.post(`/articles/${slug}/comments`, { comment: { body: 'Yes' } });
    expect(answer.status).toBe(201);
  });

  it('answers a name that is taken with 409', async () => {
    const user = { username: site.ada.username, email: 'other@example.com', password: PASSWORD };
    expect(await site.guest.post('/users', { user })).toMatchObject(
      refusal(409, 'username', 'has already been taken'),
    );
  });

  it('gives null for a bio or an image that is unset or emptied', async () => {
    const unset = { bio: null, image: null };
    expect((await site.guest.get(`/profiles/${site.ada.username}`)).body.profile).toMatchObject(
      unset,
    );
    await site.ada.put('/user', { user: { bio: 'Sailor', image: 'me.png' } });
    const { body } = await site.ada.put('/user', { user: { bio: '', image: null } });
    expect(body.user).toMatchObject(unset);
  });
});

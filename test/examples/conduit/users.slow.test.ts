import { expect, it } from 'vitest';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { clientOf, PASSWORD, refusal, register, unique } from './client.ts';
import { serveConduit } from './serve.ts';

describeEachDatabase('Conduit users', (dialect) => {
  const site = serveConduit(dialect);
  const signUp = (values: object) =>
    site.guest.post('/users', {
      user: {
        username: unique('eve'),
        email: `${unique('eve')}@example.com`,
        password: PASSWORD,
        ...values,
      },
    });
  const logIn = (email: string, password = PASSWORD) =>
    site.guest.post('/users/login', { user: { email, password } });

  it('registers, logs in and shows a user, with five members and no password', async () => {
    const token = expect.stringMatching(/^[\w-]+\.[\w-]+\.[\w-]+$/);
    const user = { username: 'Grace', email: 'grace@example.com', bio: '', image: '', token };
    const created = await signUp({ username: 'Grace', email: ' Grace@Example.com', id: 999 });
    expect([created.status, created.body]).toEqual([201, { user }]);
    const login = await logIn('GRACE@example.com');
    expect([login.status, login.body]).toEqual([200, { user }]);
    const current = await clientOf(site.origin, login.body.user.token).get('/user');
    expect([current.status, current.body]).toEqual([200, login.body]);
  });

  it('names each field that is wrong, and sums them up under body', async () => {
    const { status, body } = await signUp({ username: ' ', email: 'eve', password: 'short' });
    expect(status).toBe(422);
    expect(body).toEqual({
      errors: {
        username: ["can't be blank"],
        email: ['is invalid'],
        password: ['must have at least 8 characters'],
        body: [
          "username can't be blank",
          'email is invalid',
          'password must have at least 8 characters',
        ],
      },
    });
    for (const name of ['username', 'email', 'password']) {
      for (const blank of ['', null, undefined]) {
        expect(await signUp({ [name]: blank })).toMatchObject(refusal(422, name, "can't be blank"));
      }
    }
  });

  it('refuses a name or an address that is taken, at registration and later', async () => {
    for (const name of ['username', 'email'] as const) {
      const taken = refusal(422, name, 'has already been taken');
      expect(await signUp({ [name]: site.ada[name] })).toMatchObject(taken);
      expect(await site.bob.put('/user', { user: { [name]: site.ada[name] } })).toMatchObject(
        taken,
      );
    }
  });

  it('gives a name to one of several who ask at once', async () => {
    const answers = await Promise.all([1, 2, 3].map(() => signUp({ username: 'wanted' })));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 422, 422]);
  });

  it('answers a wrong password and an unknown address alike', async () => {
    const invalid = refusal(401, 'credentials', 'invalid');
    expect(await logIn(site.ada.email, 'wrong')).toMatchObject(invalid);
    expect(await logIn('nobody@example.com')).toMatchObject(invalid);
    expect(await logIn('')).toMatchObject(refusal(422, 'email', "can't be blank"));
    expect(await logIn('ada@')).toMatchObject(refusal(422, 'email', 'is invalid'));
    expect(await logIn(site.ada.email, '')).toMatchObject(
      refusal(422, 'password', "can't be blank"),
    );
  });

  it('changes only what is sent, and keeps the token good', async () => {
    const me = await register(site.origin);
    const change = async (user: object) => {
      const { status, body } = await me.put('/user', { user });
      expect([status, body]).toEqual([200, (await me.get('/user')).body]);
      return body.user;
    };
    const details = { bio: '<b>Sailor</b> 🌊', image: 'https://example.com/me.png' };
    expect(await change(details)).toMatchObject({ ...details, username: me.username });
    const names = { username: 'renamed', email: 'renamed@example.com' };
    expect(await change({ ...names, password: 'x'.repeat(64) })).toMatchObject({
      ...details,
      ...names,
    });
    expect(await change({ bio: null, image: '' })).toMatchObject({ bio: '', image: '' });
    expect((await logIn(names.email, 'x'.repeat(64))).status).toBe(200);
    expect((await logIn(names.email)).status).toBe(401);
  });

  it('refuses a change that would empty an account, or that has no field', async () => {
    const before = await site.ada.get('/user');
    for (const name of ['username', 'email', 'password']) {
      for (const blank of ['', null]) {
        const { status, body } = await site.ada.put('/user', { user: { bio: 'x', [name]: blank } });
        expect([status, Object.keys(body.errors)]).toEqual([422, ['body', name]]);
      }
    }
    expect(await site.ada.put('/user', { user: { admin: true } })).toMatchObject(
      refusal(422, 'user', 'has nothing to change'),
    );
    expect((await site.ada.get('/user')).body).toEqual(before.body);
  });

  it('follows and unfollows, in one direction and any number of times', async () => {
    const { ada, bob, guest } = site;
    const path = `/profiles/${bob.username}`;
    const profile = (following: boolean) => ({
      profile: { username: bob.username, bio: '', image: '', following },
    });
    const answers = await Promise.all([1, 2, 3].map(() => ada.post(`${path}/follow`)));
    for (const { status, body } of answers) expect([status, body]).toEqual([200, profile(true)]);
    expect((await ada.get(path)).body).toEqual(profile(true));
    expect((await guest.get(path)).body).toEqual(profile(false));
    expect((await bob.get(`/profiles/${ada.username}`)).body.profile.following).toBe(false);
    expect((await ada.delete(`${path}/follow`)).body).toEqual(profile(false));
    expect((await ada.delete(`${path}/follow`)).body).toEqual(profile(false));
  });

  it('finds a profile by any name, and answers 404 for an unknown one', async () => {
    const username = "Zoë O'Hara/海?";
    await register(site.origin, username);
    const found = await site.guest.get(`/profiles/${encodeURIComponent(username)}`);
    expect(found.body.profile.username).toBe(username);
    const missing = refusal(404, 'profile', 'not found');
    expect(await site.guest.get('/profiles/nobody')).toMatchObject(missing);
    expect(await site.guest.get('/profiles/no%00body')).toMatchObject(missing);
    expect(await site.ada.post('/profiles/nobody/follow')).toMatchObject(missing);
    expect(await site.ada.delete('/profiles/nobody/follow')).toMatchObject(missing);
  });
});

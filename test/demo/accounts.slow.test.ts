import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { User } from '../../app/models/user.ts';
import { bootDemo, PASSWORD } from '../helpers/demo.ts';

const email = 'writer@example.com';

describe('accounts of the demo', () => {
  it('signs out, and signs in again on the way to a page that needs it', async () => {
    const writer = await (await bootDemo()).member('writer');
    const signedOut = await (await writer.post('/sign-out')).follow();
    expect(signedOut.text).toContain('You are signed out.');
    expect(writer.cookies).toEqual({});

    const signIn = await (await writer.get('/posts/new')).follow();
    const action = /<form[^>]* action="([^"]+)"/.exec(signIn.text)![1]!;
    const signedIn = await writer.post(action, { form: { email, password: PASSWORD } });
    expect(signedIn.headers.location).toBe('/posts/new');
    expect((await signedIn.follow()).text).toContain('Welcome back, writer.');
  });

  it('does not return to another site', async () => {
    const { member, client } = await bootDemo();
    await member('writer');
    const query = { return_to: '//example.com/' };
    const response = await client.post('/sign-in', { query, form: { email, password: PASSWORD } });
    expect([response.status, response.headers.location]).toEqual([303, '/']);
  });

  it.each([email, 'unknown@example.com'])('refuses a wrong password of %s', async (email) => {
    const { member, client } = await bootDemo();
    await member('writer');
    const response = await client.post('/sign-in', { form: { email, password: 'a wrong guess' } });
    expect(response.status).toBe(422);
    expect(response.text).toContain('The email address or the password is wrong.');
    expect(response.text).not.toContain('a wrong guess');
    expect(client.cookies).toEqual({});
  });

  it('counts the tries of the form and of the API together, and stops at ten', async () => {
    const { client } = await bootDemo();
    for (let tries = 0; tries < 5; tries++) {
      expect((await client.post('/sign-in', { form: { email } })).status).toBe(422);
      expect((await client.post('/api/tokens', { json: { email } })).status).toBe(400);
    }
    const refused = await client.post('/sign-in', { form: { email, password: PASSWORD } });
    expect(refused.status).toBe(429);
    expect(refused.text).toContain('<h1>Too many tries</h1>');
  });

  it.each([
    [{ name: 'writer', email: 'other@example.com' }, 'Name is already taken.'],
    [{ name: 'other', email: 'Writer@Example.com' }, 'Email is already taken.'],
  ])('brings the form back for %o', async (taken, message) => {
    const { member, client } = await bootDemo();
    await member('writer');
    const response = await client.post('/sign-up', { form: { ...taken, password: PASSWORD } });
    expect(response.status).toBe(422);
    expect(response.text).toContain(message);
  });

  it('seeds one account, whose password differs in every installation', async () => {
    const create = vi.spyOn(User, 'create');
    onTestFinished(() => create.mockRestore());
    await (await bootDemo()).app.seed();
    await (await bootDemo()).app.seed();

    expect((await User.all()).map(({ name }) => name)).toEqual(['The editors']);
    const [first, second] = create.mock.calls.map(([values]: any) => values.password);
    expect(first).toMatch(/^.{32,}$/);
    expect(second).not.toBe(first);
  });

  it('never shows one visitor the name or the flash of another, with both caches on', async () => {
    const { app, newClient } = await bootDemo();
    await app.seed();
    expect(app.settings.section('cache')).toMatchObject({ enabled: true, html: true });
    const names = ['zebra', 'quokka'];
    const [first, second, anonymous] = [newClient(), newClient(), newClient()];
    const namesIn = ({ text }: { text: string }) => names.filter((name) => text.includes(name));
    for (const [index, client] of [first, second].entries()) {
      const name = names[index];
      await client.post('/sign-up', {
        form: { name, email: `${name}@a.test`, password: PASSWORD },
      });
    }

    for (const path of ['/', '/posts', '/posts/1', '/about']) {
      for (const cache of ['MISS', 'HIT']) {
        const own = await Promise.all([first.get(path), second.get(path)]);
        expect(own.map(namesIn)).toEqual([['zebra'], ['quokka']]);
        const isFirstPage = path === '/' && cache === 'MISS';
        expect(own.map(({ text }) => text.includes('Welcome, '))).toEqual([
          isFirstPage,
          isFirstPage,
        ]);

        const shared = await anonymous.get(path);
        expect([shared.headers['x-cache'], namesIn(shared)]).toEqual([cache, []]);
        expect(shared.text).not.toContain('role="status"');
      }
    }

    await first.post('/sign-out');
    expect((await first.get('/posts/2')).text).toContain('You are signed out.');
    expect((await anonymous.get('/posts/2')).text).not.toContain('You are signed out.');
  });
});
